"""Searching for the least design with a given power. SciPy's doubles say where to start."""

import math
import struct
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache

# SciPy's series grows slow beyond these, and all but the tiniest designs have reached their limit.
ROUGH_NONCENTRALITY, ROUGH_DF = 1e5, 10**9


def first_reaching(
    target: float, exact: Callable[[int], float], rough: Callable[[int], float], last: int
) -> int | None:
    """Return the first of 1 … `last` at which `exact`, which never falls, reaches `target`.

    The answer does not depend on `rough`; the closer that is, the fewer calls of `exact` it takes.
    """

    def first(function: Callable[[int], float], low: int, high: int) -> int:
        return low + bisect_left(range(low, high), True, key=lambda at: function(at) >= target)

    low = high = first(rough, 1, last)
    stride = 1
    while exact(high) < target:
        if high == last:
            return None
        low, high, stride = high, min(last, high + stride), 4 * stride
    while low and exact(low) >= target:
        low, high, stride = max(0, low - stride), low, 4 * stride
    return first(exact, low + 1, high)


def place_of(double: float) -> int:
    """Return how many positive doubles there are up to this one."""
    return int(struct.unpack("q", struct.pack("d", double))[0])


def double_at(place: int) -> float:
    """The inverse of `place_of`."""
    return float(struct.unpack("d", struct.pack("q", place))[0])


@lru_cache(maxsize=4096)
def rough_critical_f(alpha: float, df1: int, df2: int) -> float:
    """Return about the F that is exceeded with probability `alpha`, or 1 if doubles fail."""
    from scipy import special

    df2 = min(df2, ROUGH_DF)
    x = float(special.betainccinv(df1 / 2, df2 / 2, alpha))
    rest = 1 - x if x < 0.5 else float(special.betaincinv(df2 / 2, df1 / 2, alpha))
    critical = x * df2 / (rest * df1) if rest else math.inf
    return critical if 0 < critical < math.inf else 1.0


def rough_power(alpha: float, df1: int, df2: int, noncentrality: float) -> float:
    """Return about the power of an F test."""
    from scipy import special

    if df2 < 1:
        return 0.0
    if not noncentrality < ROUGH_NONCENTRALITY:
        return 1.0
    critical = rough_critical_f(alpha, df1, df2)
    beta = float(special.ncfdtr(df1, min(df2, ROUGH_DF), noncentrality, critical))
    # SciPy gives NaN for some tails that underflow.
    return float(noncentrality > 1) if math.isnan(beta) else max(alpha, 1 - beta)
