# The power of the T² test from R's noncentral F, which stops at an absolute error of 1e-9.
# crosst2 expects: tail-routine

hotelling_power <- function(mean_diff, cov, n, alpha, n2 = 0) {
  p <- length(mean_diff)
  df2 <- if (n2 > 0) n + n2 - p - 1 else n - p
  if (df2 < 1) stop("the sample is too small")
  squared <- sum(backsolve(chol(cov), mean_diff, transpose = TRUE)^2)
  ncp <- squared * (if (n2 > 0) n * n2 / (n + n2) else n)
  critical <- qf(alpha, p, df2, lower.tail = FALSE)
  list(
    power = pf(critical, p, df2, ncp, lower.tail = FALSE), beta = pf(critical, p, df2, ncp),
    effect_size = sqrt(squared), df1 = p, df2 = df2
  )
}

ncf_tail <- function(statistic, df1, df2, noncentrality) {
  list(pvalue = pf(statistic, df1, df2, noncentrality, lower.tail = FALSE))
}
