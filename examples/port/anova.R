# The original: a one-way analysis of variance.
one_way <- function(y, group) {
  table <- anova(lm(y ~ factor(group)))
  list(
    F = table[["F value"]][1],
    df = table$Df,
    p = table[["Pr(>F)"]][1],
    sd = as.vector(tapply(y, group, sd))
  )
}
