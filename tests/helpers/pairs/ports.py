"""Faithful and faulty ports of originals.R, and seeded inputs of many kinds for them."""

import numpy as np
from scipy import linalg, spatial, stats


def _tested(test):
    return {"statistic": test.statistic, "p": test.pvalue}


def _related(test):
    return {"r": test.statistic, "p": test.pvalue}


def _groups(x, g):
    return [x[g == label] for label in np.unique(g)]


def _autocorrelation(x, **_):
    centred = x - x.mean()
    return np.correlate(centred, centred, "full")[len(x) - 1 :][:5] / (centred @ centred)


def _mahalanobis(m, ddof=1, **_):
    centred = m - m.mean(axis=0)
    return np.einsum("ij,ji->i", centred, np.linalg.solve(np.cov(m.T, ddof=ddof), centred.T))


def _least_squares(m, y, dtype=float, **_):
    design = np.column_stack([np.ones(len(y)), m]).astype(dtype)
    q, r = np.linalg.qr(design)
    projected = q.T @ y.astype(dtype)
    return {"coefficients": linalg.solve_triangular(r, projected), "residuals": y - q @ projected}


def _lower_tail_anova(x, g, **_):
    statistic = stats.f_oneway(*_groups(x, g)).statistic
    return {"statistic": statistic, "p": stats.f.cdf(statistic, 2, len(x) - 3)}


LEVELS = [0.05, 0.25, 0.5, 0.9]
FAITHFUL = {
    "mean": lambda x, **_: sum(x.tolist()) / len(x),
    "variance": lambda x, **_: np.var(x, ddof=1),
    "sd": lambda x, **_: np.std(x, ddof=1),
    "quantiles": lambda x, **_: np.quantile(x, LEVELS),
    "mad": lambda x, **_: 1.4826 * stats.median_abs_deviation(x),
    "cumulative": lambda x, **_: np.cumsum(x),
    "standardised": lambda x, **_: {"z": (z := stats.zscore(x, ddof=1)), "mean": z.mean()},
    "skewness": lambda x, **_: stats.skew(x),
    "autocorrelation": _autocorrelation,
    "spectrum": lambda x, **_: np.abs(np.fft.fft(x)),
    "covariances": lambda m, **_: np.cov(m.T),
    "correlations": lambda m, **_: np.corrcoef(m.T),
    "cholesky": lambda m, **_: linalg.cholesky(np.cov(m.T)),
    "components": lambda m, **_: linalg.svdvals(m - m.mean(axis=0)) / np.sqrt(len(m) - 1),
    "log_determinant": lambda m, **_: np.linalg.slogdet(np.cov(m.T))[1],
    "distances": lambda m, **_: spatial.distance.pdist(m[:6]),
    "mahalanobis": _mahalanobis,
    "least_squares": _least_squares,
    "welch": lambda x, y, **_: _tested(stats.ttest_ind(x, y, equal_var=False)),
    "paired": lambda x, y, **_: _tested(stats.ttest_rel(x, y)),
    "anova": lambda x, g, **_: _tested(stats.f_oneway(*_groups(x, g))),
    "bartlett": lambda x, g, **_: _tested(stats.bartlett(*_groups(x * 1.0, g))),
    "kruskal": lambda x, g, **_: _tested(stats.kruskal(*_groups(x, g))),
    "pearson": lambda x, y, **_: _related(stats.pearsonr(x, y)),
    "spearman": lambda x, y, **_: _related(stats.spearmanr(x, y)),
    "kendall": lambda x, y, **_: stats.kendalltau(x, y).statistic,
    "rank_sum": lambda x, y, **_: _tested(stats.mannwhitneyu(x, y, method="asymptotic")),
    "signed_rank": lambda x, y, **_: stats.wilcoxon(x, y, correction=True, method="approx").pvalue,
    "chi_square": lambda counts, **_: _tested(stats.chi2_contingency(counts)),
    "fisher": lambda counts, **_: stats.fisher_exact(counts[:2, :2]).pvalue,
    "adjusted": lambda p, **_: stats.false_discovery_control(p),
    "normal_quantiles": lambda p, **_: stats.norm.ppf(p),
    "gamma_tail": lambda p, **_: stats.gamma.sf(-np.log(p), 2.5),
}

# Each with the only cause that may be named for it, besides "unexplained".
FAULTY = {
    "variance": (lambda x, **_: np.var(x), "constant-factor"),
    "sd": (lambda x, **_: np.var(x, ddof=1), "square"),
    "mad": (lambda x, **_: stats.median_abs_deviation(x, scale="normal"), "constant-factor"),
    "skewness": (lambda x, **_: stats.skew(x, bias=False), "constant-factor"),
    "correlations": (lambda m, **_: np.round(np.corrcoef(m.T), 4), "rounded-output"),
    "cholesky": (lambda m, **_: np.linalg.cholesky(np.cov(m.T)), "order"),
    "distances": (lambda m, **_: spatial.distance.pdist(m[:6], "sqeuclidean"), "square"),
    "mahalanobis": (lambda m, **_: _mahalanobis(m, ddof=0), "constant-factor"),
    "least_squares": (lambda m, y, **_: _least_squares(m, y, np.float32), "single-precision"),
    "welch": (lambda x, y, **_: _tested(stats.ttest_ind(x, y)), None),
    "paired": (lambda x, y, **_: _tested(stats.ttest_rel(y, x)), "sign"),
    "anova": (_lower_tail_anova, "complement"),
    "signed_rank": (lambda x, y, **_: stats.wilcoxon(x, y, method="approx").pvalue, None),
    "adjusted": (lambda p, **_: np.sort(stats.false_discovery_control(p)), "order"),
    "gamma_tail": (lambda p, **_: 1 - stats.gamma.cdf(-np.log(p), 2.5), "tail-cancellation"),
}

KINDS = {
    "plain": lambda z: z,
    "one decimal": lambda z: np.round(5 + 2 * z, 1),
    "large mean": lambda z: 1e6 + z,
    "tiny": lambda z: 1e-12 * z,
    "heavy tails": lambda z: np.exp(2 * z),
    "whole": lambda z: np.round(50 + 10 * z),
    "years": lambda z: np.round(2000 + 8 * z).astype(int),
}


def faithful(name, **inputs):
    return {name: FAITHFUL[name](**inputs)}


def faulty(name, **inputs):
    return {name: FAULTY[name][0](**inputs)}


def cases(names, count, seed):
    """Return `count` cases, which go through the routines and the kinds of data in turn."""
    random, names, found = np.random.default_rng(seed), list(names), {}
    for index in range(count):
        name, kind = names[index % len(names)], list(KINDS)[index % len(KINDS)]
        rows = int(12 * 40 ** random.random())
        g = np.arange(rows) % 3 + 1
        z = random.normal(size=(rows, 5))
        z[:, 0] += 0.5 * random.random() * g
        z[:, 1:] += 2 * random.random() * z[:, :1]
        data = KINDS[kind](z)
        found[f"{name}, {kind}, {index}"] = {
            "name": name,
            "x": data[:, 0],
            "y": data[:, 1],
            "m": data[:, 2:],
            "g": g,
            "counts": 1 + random.poisson(rows * (1 + random.random((3, 3)))),
            "p": np.append(random.random(9) ** 4, 1e-14 * random.random()),
        }
    return found
