# Seconds for a call inside R, so that the bridge is not counted. They come back as `statistic`.
source("../reference_impls/r/textbook/t2.R", local = TRUE)

.seconds <- function(call) {
  call()
  count <- 0
  start <- Sys.time()
  while ((taken <- as.double(Sys.time() - start, units = "secs")) < 0.5) {
    call()
    count <- count + 1
  }
  list(statistic = taken / count)
}

time_t2 <- function(x, y) .seconds(function() hotelling_ind(x, y))

time_dcor_test <- function(x, y) .seconds(function() energy::dcor.test(x, y, R = 1000))
