"""The power of the T² test and the noncentral F tail, from their definitions."""

from itertools import count

import numpy as np
from flint import arb, ctx, fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import InputError, NoAnswerError, PrecisionError, TooFewRowsError
from crosst2.oracle.certified import Exact, certify, rational
from crosst2.oracle.distributions import Real, Tails, f_tails
from crosst2.oracle.moments import as_rationals
from crosst2.oracle.tails import exact_arguments

# The sum runs from 0 past half the noncentrality, with one incomplete beta function for each term.
LARGEST_NONCENTRALITY = 10**5


def hotelling_power(
    mean_diff: ArrayLike, cov: ArrayLike, n: float, alpha: float, n2: float | None = None
) -> dict[str, float]:
    """Return the power of the one-sample test or, with `n2`, of the two-sample test."""
    means, matrix = as_rationals(np.ravel(mean_diff)), as_rationals(cov)
    p = means.nrows()
    if (matrix.nrows(), matrix.ncols()) != (p, p):
        raise InputError(f"cov must be {p} × {p}")
    if not 0 < alpha < 1 or n % 1 or (n2 is not None and (n2 % 1 or min(n, n2) < 1)):
        raise InputError("alpha must lie between 0 and 1, and sample sizes must be whole")
    corners = (fmpq_mat([row[:size] for row in matrix.tolist()[:size]]) for size in range(1, p + 1))
    if matrix != matrix.transpose() or not all(corner.det() > 0 for corner in corners):
        raise NoAnswerError("cov is not symmetric and positive definite")
    size, df2 = fmpq(int(n)), int(n) - p
    if n2 is not None:
        size, df2 = size * int(n2) / (size + int(n2)), df2 + int(n2) - 1
    if df2 < 1:
        raise TooFewRowsError(f"the sample is too small for {p} variables")
    squared = (means.transpose() * matrix.solve(means))[0, 0]

    def fields() -> dict[str, Exact]:
        beta: Exact = 1 - rational(alpha)
        power: Exact = rational(alpha)
        if squared:
            beta, power = _noncentral_f(_critical_f(alpha, p, df2), p, df2, size * squared)
        effect = arb(squared).sqrt()
        return {"power": power, "beta": beta, "effect_size": effect, "df1": p, "df2": df2}

    return certify(fields)


def ncf_tail(statistic: float, df1: float, df2: float, noncentrality: float) -> dict[str, float]:
    """Return the upper tail of the noncentral F distribution."""
    f, first, second = exact_arguments(statistic, df1, df2)
    if not 0 <= noncentrality < np.inf:
        raise NoAnswerError("the noncentrality must be finite and not negative")
    return certify(lambda: {"pvalue": _noncentral_f(f, first, second, rational(noncentrality))[1]})


def _noncentral_f(statistic: Real, df1: Real, df2: Real, noncentrality: fmpq) -> Tails:
    """A noncentral chi-square is a central one whose df are raised by twice a Poisson count."""
    if noncentrality > LARGEST_NONCENTRALITY:
        raise PrecisionError(f"the oracle's noncentrality is limited to {LARGEST_NONCENTRALITY:,}")
    mean = noncentrality / 2
    weight, lower, upper = arb(-mean).exp(), arb(0), arb(0)
    for j in count():
        below, above = f_tails(arb(statistic) * df1 / (df1 + 2 * j), df1 + 2 * j, df2)
        lower, upper = lower + weight * below, upper + weight * above
        weight *= mean / (j + 1)
        # Past the mean, the remaining weights fall faster than a geometric series.
        rest = weight / (1 - mean / (j + 2)) if j > mean else arb(1)
        if not rest > upper.mid() * arb(2) ** -ctx.prec:
            break
    return lower + (rest * below).union(0), upper + rest.union(0)


def _critical_f(alpha: float, df1: int, df2: int) -> arb:
    """Bisect until the precision can no longer tell the tail from alpha."""
    low = high = arb(1)
    while not f_tails(low, df1, df2)[1] > alpha:
        low /= 16
    while not f_tails(high, df1, df2)[1] < alpha:
        high *= 16
    for _ in range(2 * ctx.prec):
        # Off centre, so that it cannot land on a simple answer such as 1.
        middle = (low * (high / low) ** 0.499).mid()
        tail = f_tails(middle, df1, df2)[1]
        if tail.contains(arb(alpha)):
            break
        low, high = (middle, high) if tail > alpha else (low, middle)
    return low.union(high)
