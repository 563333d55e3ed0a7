# The energy package. It draws its own permutations, so only the statistic is compared.
# crosst2 requires: energy
# crosst2 expects: overflow

dcorr <- function(x, y, bias = 0) {
  list(statistic = unname(if (bias) energy::dcor(x, y) else energy::bcdcor(x, y)))
}
