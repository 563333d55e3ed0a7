# ICSNP's order of operations, written from a description of it. It does not use the package.
# crosst2 expects: tail-cancellation, ill-conditioned, overflow, undefined-accepted?

.test <- function(scaled_form, p, nu) {
  df2 <- nu - p + 1
  f <- drop(scaled_form) * (df2 / (p * nu))
  list(statistic = f, df1 = p, df2 = df2, pvalue = 1 - pf(f, p, df2))
}

.scatter <- function(sample) {
  centred <- sample - rep(colMeans(sample), each = nrow(sample))
  t(centred) %*% centred
}

hotelling_ind <- function(x, y) {
  sizes <- as.double(c(nrow(x), nrow(y)))
  nu <- sum(sizes) - 2
  inverse <- solve((.scatter(x) + .scatter(y)) * (1 / nu))
  gap <- colMeans(x) - colMeans(y)
  .test(prod(sizes) / sum(sizes) * (gap %*% inverse %*% gap), ncol(x), nu)
}

hotelling_1samp <- function(x, popmean) {
  gap <- colMeans(x) - popmean
  .test(nrow(x) * (gap %*% solve(cov(x)) %*% gap), ncol(x), nrow(x) - 1)
}

hotelling_rel <- function(x, y) hotelling_1samp(x - y, 0)
