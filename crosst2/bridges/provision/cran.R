# Install a package from the repositories that this R is set to use.
# Usage: Rscript cran.R PACKAGE [LIBRARY]. Without LIBRARY, only ask whether it is in reach.

arguments <- commandArgs(trailingOnly = TRUE)
package <- arguments[[1L]]
options(warn = 1L)

repositories <- getOption("repos")
repositories[repositories == "@CRAN@"] <- getCRANmirrors(local.only = TRUE)$URL[[1L]]
patient <- options(timeout = 15L)
available <- available.packages(repos = repositories)
options(patient)
if (!package %in% rownames(available)) {
  stop(package, " is not available from ", toString(repositories), call. = FALSE)
}

if (length(arguments) > 1L) {
  library <- arguments[[2L]]
  dir.create(library, recursive = TRUE, showWarnings = FALSE)
  # An installation that was cut short leaves a lock, which would stop every later one.
  unlink(Sys.glob(file.path(library, "00LOCK*")), recursive = TRUE)
  .libPaths(c(.libPaths(), library))
  # The builds inherit these paths, unless a profile such as renv's sets them anew.
  Sys.setenv(R_PROFILE_USER = nullfile())
  install.packages(package, library, repositories, available = available)
  # install.packages only warns when it fails.
  invisible(loadNamespace(package))
}
