# R's own routines. ports.py holds faithful and faulty ports of each, under the same names.
tested <- function(test) list(statistic = unname(test$statistic), p = test$p.value)

routines <- list(
  mean = function(x, ...) mean(x),
  variance = function(x, ...) var(x),
  sd = function(x, ...) sd(x),
  quantiles = function(x, ...) unname(quantile(x, c(0.05, 0.25, 0.5, 0.9))),
  mad = function(x, ...) mad(x),
  cumulative = function(x, ...) cumsum(x),
  standardised = function(x, ...) list(z = as.vector(scale(x)), mean = mean(scale(x))),
  skewness = function(x, ...) mean((x - mean(x))^3) / mean((x - mean(x))^2)^1.5,
  autocorrelation = function(x, ...) as.vector(acf(x, lag.max = 4, plot = FALSE)$acf),
  spectrum = function(x, ...) Mod(fft(x)),
  covariances = function(m, ...) cov(m),
  correlations = function(m, ...) cor(m),
  cholesky = function(m, ...) chol(cov(m)),
  components = function(m, ...) prcomp(m)$sdev,
  log_determinant = function(m, ...) as.vector(determinant(cov(m))$modulus),
  distances = function(m, ...) as.vector(dist(m[1:6, ])),
  mahalanobis = function(m, ...) mahalanobis(m, colMeans(m), cov(m)),
  least_squares = function(m, y, ...) {
    fit <- lm.fit(cbind(1, m), y, tol = 1e-14)
    list(coefficients = unname(fit$coefficients), residuals = fit$residuals)
  },
  welch = function(x, y, ...) tested(t.test(x, y)),
  paired = function(x, y, ...) tested(t.test(x, y, paired = TRUE)),
  anova = function(x, g, ...) tested(oneway.test(x ~ g, var.equal = TRUE)),
  bartlett = function(x, g, ...) tested(bartlett.test(x, g)),
  kruskal = function(x, g, ...) tested(kruskal.test(x, g)),
  pearson = function(x, y, ...) with(cor.test(x, y), list(r = unname(estimate), p = p.value)),
  spearman = function(x, y, ...) {
    with(cor.test(x, y, method = "spearman", exact = FALSE), list(r = unname(estimate), p = p.value))
  },
  kendall = function(x, y, ...) cor(x, y, method = "kendall"),
  rank_sum = function(x, y, ...) tested(wilcox.test(x, y, exact = FALSE)),
  signed_rank = function(x, y, ...) wilcox.test(x, y, paired = TRUE, exact = FALSE)$p.value,
  chi_square = function(counts, ...) tested(chisq.test(counts)),
  fisher = function(counts, ...) fisher.test(counts[1:2, 1:2])$p.value,
  adjusted = function(p, ...) p.adjust(p, "BH"),
  normal_quantiles = function(p, ...) qnorm(p),
  gamma_tail = function(p, ...) pgamma(-log(p), 2.5, lower.tail = FALSE)
)

# One worker serves all routines. Each result is named after its routine.
routine <- function(name, ...) structure(list(routines[[name]](...)), names = name)
