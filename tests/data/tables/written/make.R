# Writes this folder's files with R, haven, foreign, bit64, openxlsx, knitr and data.table.
# LibreOffice Calc wrote calc.* from the same rows, with =NA() and =1/0 for two further values of x.
library(haven)
d <- data.frame(
  g = factor(c(rep(c("a", "b"), each = 4), "b")),
  x = c(1.2, 2.3, 1.9, 2.8, 3.1, 2.7, 3.9, 3.3, NA),
  y = c(3.4, 3.1, 4.4, 3.9, 5.2, 4.1, 5.9, 4.6, 4.8),
  seen = as.Date("2020-01-01") + 0:8,
  who = c("Zoë", NA, letters[1:7])
)
openxlsx::write.xlsx(d, "openxlsx.xlsx")
write.table(d, "table.txt")
write.csv2(d, "csv2.csv")
writeLines(knitr::kable(d), "kable.md")
writeLines(knitr::kable(d, "simple"), "simple.md")
writeLines(capture.output(print(d)), "print.txt")
data.table::fwrite(d, "fwrite.csv.gz")
foreign::write.dta(d[1:3], "foreign.dta")
saveRDS(cbind(g = as.integer(d$g), as.matrix(d[2:3])), "matrix.rds")

typed <- cbind(d, ok = c(TRUE, NA, rep(FALSE, 7)), site = factor(rep(c(10, 20, 30), 3)))
saveRDS(typed, "frame.rds")
saveRDS(typed, "ascii.rds", ascii = TRUE, version = 2, compress = "bzip2")
other <- 1:3
save(typed, other, file = "frame.RData", compress = "xz")
start <- bit64::as.integer64("1700000000000000000") + bit64::as.integer64(0:5) * 1000000000L
saveRDS(data.frame(start, end = start + c(100L, 140L, 90L, 120L, 135L, 110L)), "../integer64.rds")

coded <- d
coded$g <- labelled(as.numeric(d$g), c(control = 1, treated = 2))
coded$site <- labelled(rep(1:3, 3), c(north = 1, south = 2, west = 3))
coded$x <- labelled_spss(replace(d$x, 9, -9), c(refused = -9), na_values = -9)
write_sav(coded, "labelled.sav")
write_sav(coded, "labelled.zsav", compress = "zsav")
saveRDS(coded, "labelled.rds")
coded$x <- replace(d$x, 9, tagged_na("a"))
write_dta(coded, "labelled.dta")

plain <- transform(d[1:4], g = as.character(g), x = replace(x, 9, tagged_na("A")))
write_sas(plain, "frame.sas7bdat")
write_xpt(plain, "frame.xpt")
