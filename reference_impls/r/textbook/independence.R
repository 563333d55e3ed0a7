# Six independence tests from their definitions. Each row of `permutations` counts from 0.
# crosst2 expects: overflow, undefined-accepted

.distances <- function(x) unname(as.matrix(dist(x)))

.tested <- function(statistic, n, permutations = NULL, auto = 0) {
  observed <- statistic(seq_len(n))
  if (auto) {
    return(list(statistic = observed, pvalue = pchisq(n * observed + 1, 1, lower.tail = FALSE)))
  }
  if (is.null(permutations)) return(list(statistic = observed))
  null <- apply(permutations + 1, 1, statistic)
  reached <- sum(null >= observed - 1e-12 * max(1, abs(observed)))
  list(statistic = observed, pvalue = (1 + reached) / (1 + length(null)))
}

.centred <- function(m, bias) {
  n <- nrow(m)
  if (bias) return(m - outer(rowMeans(m), colMeans(m), "+") + mean(m))
  if (n < 4) stop("the unbiased statistic needs 4 rows")
  diag(m) <- 0
  m <- m - outer(rowSums(m), colSums(m), "+") / (n - 2) + sum(m) / ((n - 1) * (n - 2))
  diag(m) <- 0
  m
}

.cosine <- function(a, b) {
  norm <- sqrt(sum(a^2)) * sqrt(sum(b^2))
  function(order) if (norm > 0) sum(a * b[order, order]) / norm else 0
}

dcorr <- function(x, y, permutations = NULL, bias = 0, auto = 0) {
  cosine <- .cosine(.centred(.distances(x), bias), .centred(.distances(y), bias))
  statistic <- if (bias) function(order) sqrt(max(0, cosine(order))) else cosine
  .tested(statistic, nrow(x), permutations, auto)
}

.kernel <- function(x) {
  apart <- dist(x)
  width <- median(apart)
  if (width == 0) width <- if (any(apart > 0)) median(apart[apart > 0]) else 1
  expm1(-(.distances(x) / width)^2 / 2)
}

hsic <- function(x, y, permutations = NULL, bias = 0, auto = 0) {
  cosine <- .cosine(.centred(.kernel(x), bias), .centred(.kernel(y), bias))
  .tested(cosine, nrow(x), permutations, auto)
}

hhg <- function(x, y, permutations = NULL) {
  n <- nrow(x)
  if (n < 4) stop("HHG needs 4 rows")
  dx <- .distances(x)
  dy <- .distances(y)
  from_row <- function(i, order) {
    near_x <- outer(dx[i, -i], dx[i, -i], "<=")
    near_y <- outer(dy[order[i], order[-i]], dy[order[i], order[-i]], "<=")
    in_x <- colSums(near_x) - 1
    in_y <- colSums(near_y) - 1
    margins <- in_x * (n - 2 - in_x) * in_y * (n - 2 - in_y)
    excess <- (n - 2) * (colSums(near_x & near_y) - 1) - in_x * in_y
    sum(((n - 2) * excess^2 / margins)[margins > 0])
  }
  .tested(function(order) sum(vapply(seq_len(n), from_row, 0, order)), n, permutations)
}

.ranked <- function(x) {
  d <- .distances(x)
  centred <- sweep(d, 2, colSums(d) / (nrow(d) - 1))
  diag(centred) <- 0
  list(values = centred, ranks = apply(d, 2, function(column) match(column, sort(unique(column)))))
}

.local_covariances <- function(a, b) {
  within <- function(ranks) outer(c(ranks), seq_len(max(ranks)), "<=")
  left <- c(a$values) * within(a$ranks)
  right <- c(t(b$values)) * within(t(b$ranks))
  crossprod(left, right) - outer(colSums(left), colSums(right)) / length(a$values)
}

.largest_region <- function(above) {
  # Each cell takes the least label among its neighbours until none changes.
  labels <- ifelse(above, t(matrix(seq_along(above), ncol(above))), Inf)
  repeat {
    padded <- rbind(Inf, cbind(Inf, labels, Inf), Inf)
    shifted <- function(i, j) padded[seq_len(nrow(above)) + i, seq_len(ncol(above)) + j]
    least <- pmin(labels, shifted(0, 1), shifted(2, 1), shifted(1, 0), shifted(1, 2))
    least[!above] <- Inf
    if (all(least == labels)) return(labels == which.max(tabulate(labels[above])))
    labels <- least
  }
}

mgc <- function(x, y, permutations = NULL) {
  n <- nrow(x)
  if (n < 5) stop("MGC needs 5 rows")
  a <- .ranked(x)
  b <- .ranked(y)
  spread <- function(side) sqrt(pmax(0, diag(.local_covariances(side, side))))
  norms <- outer(spread(a), spread(b))
  shape <- (n - 1) * (n - 4) / 4 - 1 / 2
  chance <- 2 * qbeta(1 - 0.02 / (n - 1), shape, shape) - 1
  statistic <- function(order) {
    moved <- lapply(b, function(m) m[order, order])
    local <- ifelse(norms > 0, pmin(1, .local_covariances(a, moved) / norms), 0)
    global <- local[length(local)]
    above <- local > max(chance, global) + 1e-12
    if (!any(above)) return(global)
    region <- .largest_region(above)
    if (sum(region) >= ceiling(max(dim(local)) / 50) * min(dim(local))) max(local[region]) else global
  }
  .tested(statistic, n, permutations)
}

rv <- function(x, y, permutations = NULL) {
  norm <- sqrt(sum(cov(x)^2)) * sqrt(sum(cov(y)^2))
  .tested(function(order) sum(cov(x, y[order, , drop = FALSE])^2) / norm, nrow(x), permutations)
}

cca <- function(x, y, permutations = NULL) {
  basis <- function(m) qr.Q(qr(scale(m, scale = FALSE), LAPACK = TRUE))
  qx <- basis(x)
  qy <- basis(y)
  statistic <- function(order) svd(crossprod(qx, qy[order, , drop = FALSE]))$d[1]
  .tested(statistic, nrow(x), permutations)
}
