# The energy package. It draws its own permutations, so only the statistic is compared.
# Its bcdcor gives 0 for data of size 1e-20.
# crosst2 requires: energy
# crosst2 expects: overflow, absolute-tolerance

dcorr <- function(x, y, bias = 0) {
  list(statistic = unname(if (bias) energy::dcor(x, y) else energy::bcdcor(x, y)))
}
