"""A two-sample T² with one fault for crosst2 to find."""

import numpy as np
from scipy import stats


def hotelling(x: np.ndarray, y: np.ndarray) -> dict[str, float]:
    (n1, p), n2 = x.shape, len(y)
    pooled = ((n1 - 1) * np.cov(x.T) + (n2 - 1) * np.cov(y.T)) / (n1 + n2 - 2)
    gap = x.mean(axis=0) - y.mean(axis=0)
    t2 = n1 * n2 / (n1 + n2) * gap @ np.linalg.solve(pooled, gap)
    df2 = n1 + n2 - p - 1
    f = t2 * df2 / (p * (n1 + n2 - 2))
    return {"t2": t2, "statistic": f, "pvalue": 1 - stats.f.cdf(f, p, df2)}
