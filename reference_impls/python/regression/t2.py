"""T² as the T-SQUARED program found it, by regressing group membership on the variables.

T² = R²(n₁ + n₂ − 2) / (1 − R²), which takes the scatter within the groups as the total less that
between them. Like a one-pass variance, that cancels when the groups lie far apart.
"""

# crosst2 expects: one-pass-variance, overflow, undefined-accepted
# crosst2 expects: tail-underflow?, tail-routine?

import numpy as np
from numpy.typing import NDArray
from scipy import stats


def hotelling_ind(x: NDArray[np.float64], y: NDArray[np.float64]) -> dict[str, float]:
    rows, p = len(x) + len(y), x.shape[1]
    membership = np.repeat([0.0, 1.0], [len(x), len(y)])
    correlations = np.corrcoef(np.column_stack([np.vstack([x, y]), membership]), rowvar=False)
    with_membership = correlations[:p, p]
    r_squared = with_membership @ np.linalg.solve(correlations[:p, :p], with_membership)
    t2 = r_squared * (rows - 2) / (1 - r_squared)
    f = t2 * (rows - p - 1) / (p * (rows - 2))
    pvalue = float(stats.f.sf(f, p, rows - p - 1))
    return {"t2": t2, "statistic": f, "df1": p, "df2": rows - p - 1, "pvalue": pvalue}
