# R's cancor.
# crosst2 expects: undefined-accepted

cca <- function(x, y) list(statistic = cancor(x, y)$cor[1])
