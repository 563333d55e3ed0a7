# Models and tests for cars.csv: five columns of mtcars in R 4.2.2, from Motor Trend (1974).
linear <- function(cars) {
  fit <- summary(lm(mpg ~ gears + weight + power, cars))
  list(table = coef(fit), r_squared = fit$r.squared, residuals = residuals(fit))
}

logistic <- function(cars) {
  fit <- glm(manual ~ weight + power, binomial, cars)
  list(coefficients = coef(fit), errors = sqrt(diag(vcov(fit))), deviance = deviance(fit))
}

analysis_of_variance <- function(cars) summary(aov(mpg ~ gears + weight, cars))[[1]]

correlation <- function(cars) {
  test <- cor.test(cars$mpg, cars$weight)
  list(r = test$estimate, p = test$p.value, interval = test$conf.int)
}

rank_sum <- function(cars) wilcox.test(mpg ~ manual, cars, exact = FALSE)[c("statistic", "p.value")]

adjusted <- function(cars) {
  p <- coef(summary(lm(mpg ~ gears + weight + power, cars)))[, 4]
  list(holm = p.adjust(p, "holm"), fdr = p.adjust(p, "BH"))
}
