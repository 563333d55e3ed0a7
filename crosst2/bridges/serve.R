# R's worker as a child process: Rscript serve.R WORKER_FILE REQUEST_FD REPLY_FD

local({
  arguments <- commandArgs(trailingOnly = TRUE)
  requests <- file(file.path("/dev/fd", arguments[[2L]]), "rb", raw = TRUE)
  replies <- file(file.path("/dev/fd", arguments[[3L]]), "wb", raw = TRUE)

  # A user's file must find what it finds under rpy2: that it is not being run as a script, and
  # that it cannot close the pipes.
  attach(name = "crosst2", warn.conflicts = FALSE, list(
    interactive = function() TRUE,
    commandArgs = function(trailingOnly = FALSE) if (trailingOnly) character() else "R",
    closeAllConnections = function() {
      sink(type = "message")
      while (sink.number()) sink()
      for (number in setdiff(getAllConnections(), c(0:2, requests, replies))) {
        close(getConnection(number))
      }
    }
  ))

  .libPaths(c(.libPaths(), Sys.getenv("CROSST2_R_LIBRARY")))
  answer <- source(arguments[[1L]], local = new.env(parent = globalenv()), chdir = TRUE)$value
  own_id <- Sys.getpid()
  while (length(size <- readBin(requests, "integer", 1L, 4L, endian = "little"))) {
    reply <- answer(readBin(requests, "raw", size))
    # The function forked, and only the parent may reply. quit() would delete its temporary folder.
    if (Sys.getpid() != own_id) tools::pskill(Sys.getpid(), tools::SIGKILL)
    writeBin(c(writeBin(length(reply), raw(), 4L, endian = "little"), reply), replies)
    flush(replies)
  }
}, new.env(parent = baseenv()))
