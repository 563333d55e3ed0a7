# The F-test of equal profile variances: a one-way F on each row's variance.
# crosst2 expects: overflow, undefined-accepted

profile_variance <- function(x, y) {
  groups <- list(apply(x, 1, var), apply(y, 1, var))
  sizes <- lengths(groups)
  within <- sum(vapply(groups, function(v) sum((v - mean(v))^2), 0))
  between <- prod(sizes) / sum(sizes) * (mean(groups[[1]]) - mean(groups[[2]]))^2
  df2 <- sum(sizes) - 2
  f <- between / (within / df2)
  list(statistic = f, df1 = 1, df2 = df2, pvalue = pf(f, 1, df2, lower.tail = FALSE))
}
