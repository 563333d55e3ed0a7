"""The tails of the noncentral F distribution, as balls.

F lies below a point when X < odds × Y. Here Y is a gamma variable of shape b, and X one of shape
a + J, where J is a Poisson count whose mean is `half` the noncentrality.
"""

import math

from flint import arb, ctx

from crosst2.errors import PrecisionError
from crosst2.stats.tails import Tails, beta_front, beta_tails, chi2_tails

# About ten seconds' worth. No power calculation needs them: it takes two huge df and a huge F.
MOST_TERMS = 3_000_000
# Less than half the smallest double.
INVISIBLE_BITS = 1080
# From this Poisson mean on, X is so narrow that a few of its moments replace thousands of terms.
NARROW = 10_000
# Bounding the rest of the series costs as much as two terms.
TERMS_PER_CHECK = 8


def noncentral_f_tails(statistic: arb, df1: arb, df2: arb, noncentrality: arb) -> Tails:
    """Return both tails. The lower is accurate in its own right, down to the smallest double."""
    odds, a, b, half = statistic * df1 / df2, df1 / 2, df2 / 2, noncentrality / 2
    if half.is_zero() or not odds > 0:
        return beta_tails(odds, a, b)
    # Chernoff's bound, E exp(s (odds Y − X)) at s = 1 / (1 + 2 odds).
    exponent = -half / (2 + 2 * odds) - b * (-1 / (2 + 1 / odds)).log1p()
    if exponent < -INVISIBLE_BITS * math.log(2):
        lower = (arb(2) ** -INVISIBLE_BITS).union(0)
        return Tails(lower, 1 - lower)
    if half > NARROW and (tails := _from_moments(odds, a, b, half)):
        return tails
    lower = _poisson_mixture(odds, a, b, half)
    return Tails(lower, 1 - lower)


def _poisson_mixture(odds: arb, a: arb, b: arb, half: arb) -> arb:
    """Return Σ step(k) × P(J ≤ k), where step(k) is the beta tail's fall from shape a + k.

    No term is negative, so a tiny sum needs no more precision than a large one.
    """
    mean, nats = float(half), ctx.prec * math.log(2)
    # By Chernoff's bound, J is invisibly rare before `first`, and negligible after `last`.
    before = math.sqrt(2 * (nats + INVISIBLE_BITS * math.log(2)) * mean)
    if not before < MOST_TERMS:
        raise PrecisionError("the noncentrality is too large to sum its series")
    first = max(0, math.floor(mean - before))
    last = math.ceil(mean + math.sqrt(2 * nats * mean) + nats)
    tolerance = arb(2) ** -ctx.prec
    total = (tolerance * arb(2) ** -INVISIBLE_BITS).union(0) if first else arb(0)
    reached = weight = (first * half.log() - half - arb(first + 1).lgamma()).exp()
    step, x, both = beta_front(odds, a + first, b) / (a + first), 1 / (1 + 1 / odds), a + b
    for k in range(first + 1, last + 1):
        total += step * reached
        ratio = x * (both + (k - 1)) / (a + k)
        step *= ratio
        weight *= half / k
        reached += weight
        if k % TERMS_PER_CHECK == 0 and ratio < 1:
            # The ratios tend monotonically to x.
            rest = step / (1 - ratio.max(x))
            if rest < total.upper() * tolerance:
                return total + rest.union(0)
    return total + beta_tails(odds, a + last, b).lower * arb(1, tolerance)


def _from_moments(odds: arb, a: arb, b: arb, half: arb) -> Tails | None:
    """Average Taylor's series of P(Y > X / odds) in u = X / E X − 1; None if it stalls."""
    mean = a + half
    z = mean / odds
    above, below = chi2_tails(2 * z, 2 * b)
    # Its slope is −front × (1 + u)^(b − 1) exp(−zu), at most `steepest` for |u| ≤ 1/2.
    log_front = b * z.log() - z - b.lgamma()
    front, steepest = log_front.exp(), (log_front + z / 2 + abs(b - 1) * arb(2).log()).exp()
    wanted = above.min(below).upper().max(arb(2) ** -INVISIBLE_BITS) * arb(2) ** -ctx.prec
    # By Cauchy's estimate, the series before an even power n is off by at most this × (4u)ⁿ.
    scale = 1 + steepest
    slopes, moments = [arb(0), arb(1)], [arb(0), arb(1), arb(0)]
    shift, error, n = arb(0), scale, 1
    while True:
        # Here slopes[-1] is the coefficient of uⁿ⁻¹ in the slope, and moments[-1] is E uⁿ.
        if n % 2 == 0:
            error, previous = scale * arb(4) ** n * moments[-1], error
            if error < wanted:
                shift += arb(0, error.abs_upper())
                return Tails(below - shift, above + shift)
            if not error < previous:
                return None
        shift += front * slopes[-1] * moments[-1] / n
        slopes.append(((b - z - n) * slopes[-1] - z * slopes[-2]) / n)
        lagged = (mean + half - (n - 1)) * moments[-2] - (n - 1) * moments[-3]
        moments.append(n * (2 * moments[-1] + lagged / mean) / mean)
        n += 1
