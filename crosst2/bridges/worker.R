# R's side of protocol.py. The value of this file is the request handler.
# It sees only base R, so that what a user's file defines cannot stand in for what it calls.
local(envir = new.env(parent = baseenv()), {
  for (part in c("codec.R", "loading.R")) sys.source(file.path("r", part), environment())
  functions <- new.env()

  describe_runtime <- function() {
    blas <- extSoftVersion()[["BLAS"]]
    list(version = paste("R", getRversion()), blas = blas, lapack = La_version())
  }

  load_reply <- function(key, ...) {
    loaded <- load_function(...)
    functions[[rawToChar(charToRaw(key))]] <- loaded
    encode(list("ok", loaded$packages))
  }

  call_reply <- function(key, positional, keywords, options, precision, reach) {
    loaded <- functions[[rawToChar(charToRaw(key))]]
    if (!is.null(precision)) stop("R cannot be given numbers of higher precision")
    for (name in names(options)) {
      formal <- names(formals(args(loaded$target)))
      if (!any(c(name, "...") %in% formal)) return(encode(list("skipped", name)))
    }
    arguments <- c(positional, keywords, options)
    before <- serialize(arguments, NULL, xdr = FALSE)
    # Passing symbols spares functions that call deparse(substitute(x)) from printing the data.
    labels <- sprintf("input%d", seq_along(arguments))
    symbols <- structure(lapply(labels, as.name), names = names(arguments))
    # S3 methods are looked for from where the generic is called.
    scope <- list2env(structure(arguments, names = labels), parent = loaded$scope)
    scope$.target <- loaded$target
    start <- unclass(Sys.time())
    result <- suppressWarnings(do.call(".target", symbols, envir = scope))
    seconds <- unclass(Sys.time()) - start
    changed <- !identical(before, serialize(arguments, NULL, xdr = FALSE))
    encode(list("ok", result, seconds, changed), reach[[1L]] + 1L, reach[[2L]])
  }

  function(request) {
    tryCatch(
      {
        words <- decode(request)
        switch(words[[1L]],
          info = encode(list("ok", describe_runtime())),
          require = encode(list("ok", package_version_of(words[[2L]]))),
          load = do.call(load_reply, words[-1L]),
          call = do.call(call_reply, words[-1L])
        )
      },
      error = function(error) encode(list("error", paste(conditionMessage(error), collapse = " ")))
    )
  }
})
