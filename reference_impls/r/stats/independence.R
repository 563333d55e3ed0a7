# R's cancor.
# crosst2 expects: undefined-accepted, rank-truncation

cca <- function(x, y) list(statistic = cancor(x, y)$cor[1])
