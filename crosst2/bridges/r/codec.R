# R's side of codec.py.

read_counts <- function(stream, count = 1L) readBin(stream, "integer", count, 4L, endian = "little")
read_doubles <- function(stream, count = 1L) readBin(stream, "double", count, 8L, endian = "little")

read_text <- function(stream) {
  text <- rawToChar(readBin(stream, "raw", read_counts(stream)))
  Encoding(text) <- "UTF-8"
  text
}

read_texts <- function(stream, count) {
  if (!count) return(character())
  sizes <- read_counts(stream, count)
  ends <- cumsum(pmax(sizes, 0L))
  joined <- rawToChar(readBin(stream, "raw", ends[count]))
  Encoding(joined) <- "bytes"
  texts <- substring(joined, ends - sizes + 1L, ends)
  Encoding(texts) <- "UTF-8"
  replace(texts, sizes < 0L, NA)
}

as_whole <- function(doubles) {
  if (all(abs(doubles) <= .Machine$integer.max, na.rm = TRUE)) as.integer(doubles) else doubles
}

read_array <- function(stream) {
  tag <- rawToChar(readBin(stream, "raw", 1L))
  shape <- read_counts(stream, read_counts(stream))
  elements <- switch(tag,
    s = read_texts(stream, prod(shape)),
    i = as_whole(read_doubles(stream, prod(shape))),
    b = as.logical(read_doubles(stream, prod(shape))),
    read_doubles(stream, prod(shape))
  )
  if (length(shape) > 1L) dim(elements) <- shape
  elements
}

read_value <- function(stream) {
  switch(rawToChar(readBin(stream, "raw", 1L)),
    s = , y = read_text(stream),
    d = , p = read_doubles(stream),
    i = as_whole(read_doubles(stream)),
    b = as.logical(read_doubles(stream)),
    n = NULL,
    a = read_array(stream),
    l = lapply(seq_len(read_counts(stream)), function(index) read_value(stream)),
    m = {
      labels <- character(read_counts(stream))
      if (!length(labels)) return(`names<-`(list(), labels))
      members <- lapply(seq_along(labels), function(index) {
        labels[index] <<- read_text(stream)
        read_value(stream)
      })
      structure(members, names = labels)
    },
    f = {
      levels <- read_value(stream)
      codes <- read_value(stream) + 1L
      structure(replace(codes, codes == 0L, NA), levels = levels, class = "factor")
    },
    t = {
      rows <- read_value(stream)
      columns <- read_value(stream)
      if (is.null(rows)) rows <- seq_len(if (length(columns)) NROW(columns[[1L]]) else 0L)
      structure(columns, row.names = rows, class = "data.frame")
    },
    stop("an argument cannot be given to R")
  )
}

decode <- function(bytes) {
  stream <- rawConnection(bytes)
  on.exit(close(stream))
  read_value(stream)
}

count_bytes <- function(counts) writeBin(as.integer(counts), raw(), 4L, endian = "little")
double_bytes <- function(numbers) writeBin(as.double(numbers), raw(), 8L, endian = "little")

text_bytes <- function(texts) {
  texts <- as.vector(texts)
  is_latin <- Encoding(texts) == "latin1"
  texts[is_latin] <- enc2utf8(texts[is_latin])
  bytes <- writeBin(texts[!is.na(texts)], raw(), useBytes = TRUE)
  c(count_bytes(replace(nchar(texts, "bytes"), is.na(texts), -1L)), bytes[bytes != 0L])
}

opaque_bytes <- function(value) c(charToRaw("o"), text_bytes(class(value)[1L]))
element_tag <- function(value) {
  switch(typeof(value), double = "d", integer = "i", logical = "b", character = "s")
}

scalar_bytes <- function(value) {
  # Alone, NA of any type mostly stands for a number that could not be had.
  tag <- if (is.character(value) || !is.na(value)) element_tag(value) else "d"
  if (tag != "s") return(c(charToRaw(tag), double_bytes(value)))
  if (is.na(value)) charToRaw("n") else c(charToRaw("s"), text_bytes(value))
}

array_bytes <- function(value) {
  shape <- if (is.null(dim(value))) length(value) else dim(value)
  elements <- if (is.character(value)) text_bytes(value) else double_bytes(value)
  c(charToRaw(paste0("a", element_tag(value))), count_bytes(c(length(shape), shape)), elements)
}

# A member without a name, or with one that is taken, is named by its position.
distinct <- function(labels) {
  unnamed <- is.na(labels) | !nzchar(labels) | duplicated(labels)
  replace(labels, unnamed, which(unnamed))
}

members_bytes <- function(members, labels, encode_member) {
  parts <- lapply(members, encode_member)
  if (!is.null(labels)) {
    labels <- distinct(labels)
    parts <- lapply(seq_along(parts), function(index) c(text_bytes(labels[index]), parts[[index]]))
  }
  tag <- if (is.null(labels)) "l" else "m"
  c(charToRaw(tag), count_bytes(length(parts)), unlist(parts, use.names = FALSE))
}

# A matrix of one row or column, as cbind and rbind make it, is read as a named vector.
labels_of <- function(value) {
  shape <- dim(value)
  if (length(shape) != 2L) return(names(value))
  if (shape[1L] == 1L && !is.null(colnames(value))) return(colnames(value))
  if (shape[2L] == 1L) rownames(value)
}

encode <- function(value, depth = 16L, longest = Inf, column = FALSE) {
  if (is.null(value)) return(charToRaw("n"))
  deeper <- function(member, ...) encode(member, depth - 1L, longest, ...)
  if (typeof(value) %in% c("double", "integer", "logical", "character")) {
    if (length(value) > longest) return(opaque_bytes(value))
    if (is.factor(value)) {
      return(c(charToRaw("f"), array_bytes(levels(value)), array_bytes(as.integer(value) - 1L)))
    }
    value <- unclass(value)
    if (!column && !is.null(labels <- labels_of(value))) {
      # As for a single NA, a missing element of a named vector is NaN.
      elements <- if (anyNA(value) && !is.character(value)) as.double(value) else as.vector(value)
      return(c(charToRaw("v"), array_bytes(distinct(labels)), array_bytes(elements)))
    }
    return(if (length(value) == 1L && !column) scalar_bytes(value) else array_bytes(value))
  }
  if (depth <= 0L) return(opaque_bytes(value))
  if (is.complex(value)) return(deeper(list(real = Re(value), imag = Im(value))))
  if (is.data.frame(value)) {
    rows <- attr(value, "row.names")
    if (length(rows) > longest) return(opaque_bytes(value))
    as_column <- function(part) deeper(part, column = TRUE)
    columns <- members_bytes(unclass(value), as.character(names(value)), as_column)
    row_names <- if (is.character(rows)) array_bytes(rows) else charToRaw("n")
    return(c(charToRaw("t"), row_names, columns))
  }
  members <- switch(typeof(value),
    list = unclass(value),
    S4 = attributes(value)[names(attributes(value)) != "class"],
    # An object of R6 or a reference class; any other environment is machinery.
    environment = if (is.object(value) && depth > 1L) {
      depth <- 2L
      Filter(Negate(is.function), as.list.environment(value, sorted = TRUE))
    }
  )
  if (is.null(members) || length(members) > longest) return(opaque_bytes(value))
  members_bytes(members, names(members), deeper)
}
