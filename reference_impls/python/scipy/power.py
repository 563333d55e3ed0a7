"""The power of the T² test from SciPy's noncentral F."""

# crosst2 requires: scipy
# crosst2 expects: tail-routine

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, stats

Array = NDArray[np.float64]


def hotelling_power(
    mean_diff: Array, cov: Array, n: float, alpha: float, n2: float = 0
) -> dict[str, object]:
    p = len(mean_diff)
    size, df2 = (n * n2 / (n + n2), n + n2 - p - 1) if n2 else (n, n - p)
    if df2 < 1:
        raise ValueError("the sample is too small")
    effect = np.linalg.norm(linalg.solve_triangular(np.linalg.cholesky(cov), mean_diff, lower=True))
    # f.isf goes through 1 − alpha; the beta quantile keeps a small alpha's digits.
    share, rest = stats.beta.isf(alpha, p / 2, df2 / 2), stats.beta.ppf(alpha, df2 / 2, p / 2)
    arguments = share * df2 / (rest * p), p, df2, size * effect**2
    power, beta = stats.ncf.sf(*arguments), stats.ncf.cdf(*arguments)
    return {"power": power, "beta": beta, "effect_size": effect, "df1": p, "df2": df2}


def ncf_tail(statistic: float, df1: float, df2: float, noncentrality: float) -> dict[str, object]:
    return {"pvalue": stats.ncf.sf(statistic, df1, df2, noncentrality)}
