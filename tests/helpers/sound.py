"""Sound ways to compute the pooled T², each with its own rounding."""

import numpy as np
import pandas as pd
from scipy import linalg, stats


def centred(x, y):
    return np.vstack([x - x.mean(0), y - y.mean(0)])


def fields(x, y, form):
    """The test from form = d'W⁻¹d, where W is the scatter within the groups."""
    (n, p), m = x.shape, len(y)
    t2 = form * (n + m - 2) * n * m / (n + m)
    f = t2 * (n + m - p - 1) / (p * (n + m - 2))
    return {"t2": t2, "statistic": f, "pvalue": stats.f.sf(f, p, n + m - p - 1)}


def solve(x, y):
    z, d = centred(x, y), x.mean(0) - y.mean(0)
    return fields(x, y, d @ np.linalg.solve(z.T @ z, d))


def inverse(x, y):
    z, d = centred(x, y), x.mean(0) - y.mean(0)
    return fields(x, y, d @ np.linalg.inv(z.T @ z) @ d)


def cholesky(x, y):
    z, d = centred(x, y), x.mean(0) - y.mean(0)
    return fields(x, y, d @ linalg.cho_solve(linalg.cho_factor(z.T @ z), d))


def qr(x, y):
    r = np.linalg.qr(centred(x, y), mode="r")
    w = linalg.solve_triangular(r, x.mean(0) - y.mean(0), trans="T")
    return fields(x, y, w @ w)


def svd(x, y):
    _, s, vt = np.linalg.svd(centred(x, y), full_matrices=False)
    w = vt @ (x.mean(0) - y.mean(0)) / s
    return fields(x, y, w @ w)


def welford(x, y):
    means, scatter = [], 0
    for sample in x, y:
        mean = np.zeros(x.shape[1])
        for count, row in enumerate(sample, 1):
            step = row - mean
            mean = mean + step / count
            scatter = scatter + np.outer(step, row - mean)
        means.append(mean)
    d = means[0] - means[1]
    return fields(x, y, d @ np.linalg.solve(scatter, d))


def pandas(x, y):
    a, b = pd.DataFrame(x), pd.DataFrame(y)
    scatter, d = (len(a) - 1) * a.cov() + (len(b) - 1) * b.cov(), a.mean() - b.mean()
    return fields(x, y, d @ np.linalg.solve(scatter, d))


SOUND = (solve, inverse, cholesky, qr, svd, welford, pandas)
