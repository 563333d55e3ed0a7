# R's tails.
# crosst2 expects: tail-routine, tail-underflow

.upper <- function(cdf, ...) {
  list(pvalue = cdf(..., lower.tail = FALSE), logpvalue = cdf(..., lower.tail = FALSE, log.p = TRUE))
}

f_tail <- function(statistic, df1, df2) .upper(pf, statistic, df1, df2)

t_tail <- function(statistic, df1) .upper(pt, statistic, df1)

chi2_tail <- function(statistic, df1) .upper(pchisq, statistic, df1)
