"""SciPy's MGC. It draws its own permutations, so only the statistic is compared."""

# crosst2 requires: scipy
# crosst2 expects: overflow

from typing import Any

from scipy import stats


def mgc(x: Any, y: Any) -> dict[str, float]:
    return {"statistic": stats.multiscale_graphcorr(x, y, reps=0).statistic}
