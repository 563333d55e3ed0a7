"""The `dcor` package. It draws its own permutations, so only the statistic is compared."""

# crosst2 requires: dcor
# crosst2 expects: overflow

from typing import Any

import dcor


def dcorr(x: Any, y: Any, bias: float = 0) -> dict[str, float]:
    statistic = dcor.distance_correlation if bias else dcor.u_distance_correlation_sqr
    return {"statistic": statistic(x, y)}
