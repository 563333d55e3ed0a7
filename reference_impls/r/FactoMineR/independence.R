# FactoMineR's RV coefficient. Its p-value is an approximation, so only the statistic is compared.
# crosst2 requires: FactoMineR
# crosst2 expects: overflow

rv <- function(x, y) list(statistic = FactoMineR::coeffRV(x, y)$rv)
