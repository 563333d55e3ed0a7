"""The steps that the generated functions are made of, in NumPy and SciPy."""

import numpy as np
from numpy import exp, floor, log, sqrt  # noqa: F401
from scipy import linalg, stats

rows, solve, dot, det, trace = len, np.linalg.solve, np.dot, np.linalg.det, np.trace
f_upper, f_lower = stats.f.sf, stats.f.cdf
t_upper, t_lower = stats.t.sf, stats.t.cdf
chi2_upper, chi2_lower, normal_upper = stats.chi2.sf, stats.chi2.cdf, stats.norm.sf
mean, median, pinv, inverse, times = np.mean, np.median, np.linalg.pinv, np.linalg.inv, np.dot
outer, eye, decimals = np.outer, np.eye, np.round


def columns(x):
    return x.shape[1]


def means(x):
    return x.mean(axis=0)


def covariance(x):
    return np.atleast_2d(np.cov(x, rowvar=False))


def variance(x):
    return x.var(ddof=1)


def covary(x, y):
    return np.cov(x, y)[0, 1]


def gram(x):
    return x.T @ x


def stacked(x, y):
    return np.concatenate([x, y])


def but_last(x):
    return x[:-1]


def diagonal(matrix):
    return np.diag(np.diag(matrix))


def by_cholesky(matrix, vector):
    return linalg.cho_solve(linalg.cho_factor(matrix), vector)


def by_svd(matrix, vector):
    u, s, vt = np.linalg.svd(matrix)
    return vt.T @ (u.T @ vector / s)


def log_det(matrix):
    return np.linalg.slogdet(matrix).logabsdet


def single(x):
    return np.float64(np.float32(x))


def significant(value, digits):
    return float(f"{value:.{digits}g}")


def product32(n, m):
    return float(np.int32(n) * np.int32(m))


def uniform():
    return np.random.default_rng().random()


def when(condition, one, other):
    return one if condition else other


def checked(condition, value):
    if not condition:
        raise ValueError("cannot go on")
    return value


def result(**fields):
    return fields
