# R's t.test.
# crosst2 expects: overflow, ill-conditioned

.side <- function(alternative) sub("-", ".", alternative, fixed = TRUE)

ttest_1samp <- function(x, popmean, alternative = "two-sided") {
  t.test(x, mu = popmean, alternative = .side(alternative))
}

ttest_rel <- function(x, y, alternative = "two-sided") {
  t.test(x, y, paired = TRUE, alternative = .side(alternative))
}

ttest_ind <- function(x, y, alternative = "two-sided") {
  t.test(x, y, var.equal = TRUE, alternative = .side(alternative))
}

ttest_welch <- function(x, y, alternative = "two-sided") {
  t.test(x, y, alternative = .side(alternative))
}
