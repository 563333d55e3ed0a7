# R's side of the protocol in protocol.py. The value of this file is the request handler.

read_integers <- function(stream, count) readBin(stream, "integer", count, 4L, endian = "little")
read_doubles <- function(stream, count) readBin(stream, "double", count, 8L, endian = "little")

decode <- function(request) {
  stream <- rawConnection(request)
  on.exit(close(stream))
  values <- list()
  while (length(tag <- readBin(stream, "raw", 1L))) {
    values[[length(values) + 1L]] <- switch(rawToChar(tag),
      s = rawToChar(readBin(stream, "raw", read_integers(stream, 1L))),
      d = read_doubles(stream, 1L),
      v = read_doubles(stream, read_integers(stream, 1L)),
      m = {
        shape <- read_integers(stream, 2L)
        matrix(read_doubles(stream, prod(shape)), shape[1L], shape[2L])
      }
    )
  }
  values
}

encode_value <- function(value) {
  if (is.numeric(value)) {
    return(c(charToRaw("d"), writeBin(as.double(value), raw(), 8L, endian = "little")))
  }
  text <- charToRaw(value)
  c(charToRaw("s"), writeBin(length(text), raw(), 4L, endian = "little"), text)
}

describe_runtime <- function() {
  blas <- extSoftVersion()[["BLAS"]]
  list(
    "ok", "version", paste("R", getRversion()),
    "blas", file.path(basename(dirname(blas)), basename(blas)), "lapack", La_version()
  )
}

package_version_of <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop("the R package ", package, " is not installed")
  }
  list("ok", utils::packageDescription(package)$Version)
}

files <- new.env()

find_function <- function(file, name) {
  if (is.null(files[[file]])) {
    namespace <- new.env(parent = globalenv())
    source(file, local = namespace, chdir = TRUE)
    files[[file]] <- namespace
  }
  found <- files[[file]][[name]]
  if (!is.function(found)) stop("it defines no function ", name)
  found
}

flatten <- function(result) {
  reply <- list("ok")
  for (name in names(result)) {
    value <- if (nzchar(name) && !is.na(name)) result[[name]]
    if (is.null(value)) next
    if (identical(value, NA)) value <- NaN
    if (!is.numeric(value) || !length(value) %in% 1:2) {
      reply <- c(reply, name, class(value)[1L])
    } else if (length(value) == 1L && is.null(names(value))) {
      reply <- c(reply, name, value)
    } else {
      for (index in seq_along(value)) {
        reply <- c(reply, paste(name, index, names(value)[index], sep = ":"), value[[index]])
      }
    }
  }
  reply
}

call_function <- function(target, arguments) {
  count <- arguments[[1L]]
  inputs <- arguments[seq_len(count) + 1L]
  options <- arguments[-seq_len(count + 1L)]
  for (index in seq_len(length(options) / 2L)) {
    name <- options[[2L * index - 1L]]
    if (!name %in% names(formals(target))) return(list("skipped", name))
    inputs[[name]] <- options[[2L * index]]
  }
  # Passing symbols spares functions that call deparse(substitute(x)) from printing the data.
  labels <- paste0("input", seq_along(inputs))
  symbols <- structure(lapply(labels, as.name), names = names(inputs))
  scope <- list2env(structure(inputs, names = labels), parent = globalenv())
  flatten(suppressWarnings(do.call(target, symbols, envir = scope)))
}

function(request) {
  values <- decode(request)
  reply <- tryCatch(
    switch(values[[1L]],
      info = describe_runtime(),
      require = package_version_of(values[[2L]]),
      load = {
        find_function(values[[2L]], values[[3L]])
        list("ok")
      },
      call = call_function(find_function(values[[2L]], values[[3L]]), values[-(1:3)])
    ),
    error = function(error) list("error", paste(conditionMessage(error), collapse = " "))
  )
  # rpy2 reads an integer vector in one step, and a raw one only byte by byte.
  as.integer(unlist(lapply(reply, encode_value)))
}
