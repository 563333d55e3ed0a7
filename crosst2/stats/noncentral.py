"""The tails of the noncentral F distribution, as balls."""

import math

from flint import arb, ctx

from crosst2.errors import PrecisionError
from crosst2.stats.tails import Tails, beta_front, beta_tails

# About ten seconds' worth; reached only by a noncentrality above 1e10 that leaves beta visible.
MOST_TERMS = 3_000_000
# Less than half the smallest double.
INVISIBLE_BITS = 1080


def noncentral_f_tails(statistic: arb, df1: arb, df2: arb, noncentrality: arb) -> Tails:
    """Sum the Poisson mixture of beta tails. The error is absolute: about 2**-precision."""
    odds, a, b, half = statistic * df1 / df2, df1 / 2, df2 / 2, noncentrality / 2
    if half.is_zero() or not odds > 0:
        return beta_tails(odds, a, b)
    # The Poisson mass below half its mean is under exp(−0.15 mean), and the lower tails only fall.
    stray = (-0.15 * half).exp()
    if stray < arb(2) ** -INVISIBLE_BITS:
        bound = stray + beta_tails(odds, a + (half / 2).lower(), b).lower
        if bound < arb(2) ** -INVISIBLE_BITS:
            return Tails(bound.union(0), 1 - bound.union(0))

    # By Chernoff's bound, the mass on each side of this window is under 2**-precision.
    mean, nats = float(half), ctx.prec * math.log(2)
    reach = math.sqrt(2 * nats * mean)
    if not 2 * reach < MOST_TERMS:
        raise PrecisionError("the noncentrality is too large to sum its series")
    first, last = max(0, math.floor(mean - reach)), math.ceil(mean + reach + nats)
    weight = (first * half.log() - half - arb(first + 1).lgamma()).exp()
    above = beta_tails(odds, a + first, b).upper
    step, x = beta_front(odds, a + first, b) / (a + first), 1 / (1 + 1 / odds)
    upper = arb(0, arb(2) ** (1 - ctx.prec))
    for j in range(first, last + 1):
        upper += weight * above
        above += step
        step *= x * (a + b + j) / (a + (j + 1))
        weight *= half / (j + 1)
    return Tails(1 - upper, upper)
