# The steps that the generated functions are made of, in R.

rows <- function(x) as.double(NROW(x))
columns <- function(x) as.double(ncol(x))
means <- colMeans
covariance <- cov
variance <- var
covary <- cov
gram <- crossprod
dot <- function(a, b) sum(a * b)
times <- function(a, b) drop(a %*% b)
inverse <- solve
eye <- diag
trace <- function(m) sum(diag(m))
diagonal <- function(m) diag(diag(m), nrow(m))
stacked <- function(x, y) if (is.matrix(x)) rbind(x, y) else c(x, y)
but_last <- function(x) head(x, -1)
by_cholesky <- function(m, v) drop(chol2inv(chol(m)) %*% v)
by_svd <- function(m, v) {
  s <- svd(m)
  drop(s$v %*% (crossprod(s$u, v) / s$d))
}
pinv <- function(m) {
  s <- svd(m)
  kept <- s$d > sqrt(.Machine$double.eps) * s$d[1]
  s$v[, kept, drop = FALSE] %*% (t(s$u[, kept, drop = FALSE]) / s$d[kept])
}
log_det <- function(m) c(determinant(m)$modulus)
single <- function(x) {
  x[] <- readBin(writeBin(c(x), raw(), size = 4), "double", length(x), size = 4)
  x
}
decimals <- round
significant <- function(value, digits) as.numeric(sprintf("%.*g", as.integer(digits), value))
product32 <- function(n, m) as.integer(n) * as.integer(m)
uniform <- function() runif(1)
when <- function(condition, one, other) if (condition) one else other
checked <- function(condition, value) if (condition) value else stop("cannot go on")
result <- list

f_upper <- function(f, a, b) pf(f, a, b, lower.tail = FALSE)
f_lower <- pf
t_upper <- function(t, nu) pt(t, nu, lower.tail = FALSE)
t_lower <- pt
chi2_upper <- function(x, nu) pchisq(x, nu, lower.tail = FALSE)
chi2_lower <- pchisq
normal_upper <- function(z) pnorm(z, lower.tail = FALSE)
