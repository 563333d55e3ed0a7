"""Tail probabilities as balls, each side accurate in its own right."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx

from crosst2.stats.rounding import working_precision

# Up to here the power series converges quickly, and Arb sums it without a transformation.
SERIES_LIMIT = 0.75
# A sum of so few terms is quicker than any series. Short of this, 1 less it loses at most 10 bits.
FINITE_TERMS, NEAR_ONE = 16, 0.999


class Tails(NamedTuple):
    """The probabilities below and above a point."""

    lower: arb
    upper: arb

    def swapped(self) -> "Tails":
        """Return the tails of the mirrored distribution."""
        return Tails(self.upper, self.lower)

    def p_and_log(self) -> list[arb]:
        """Return the upper tail and its logarithm."""
        if self.lower < 0.5:
            return [self.upper, (-self.lower).log1p()]
        return [self.upper, self.upper.log()]


def beta_tails(odds: arb, a: arb, b: arb) -> Tails:
    """Return the tails of the beta distribution at x, given as the odds x / (1 − x)."""
    if not odds > 0:
        return _near_zero(odds, lambda edge: beta_tails(edge, a, b))
    if a.is_integer() and a <= FINITE_TERMS:
        upper = _finite_upper(odds, int(float(a)), b)
        if upper < NEAR_ONE:
            return Tails(1 - upper, upper)
    if (odds * b).mid() > a.mid():
        return _below_mean(1 / odds, b, a).swapped()
    return _below_mean(odds, a, b)


def f_tails(statistic: arb, df1: arb, df2: arb) -> Tails:
    """Return the tails of Fisher's F."""
    return beta_tails(statistic * df1 / df2, df1 / 2, df2 / 2)


def t_tails(statistic: arb, df: arb, alternative: str) -> Tails:
    """Return 1 − p and p for Student's t."""
    inside, outside = beta_tails(statistic * statistic / df, arb(0.5), df / 2)
    if alternative == "two-sided":
        return Tails(inside, outside)
    beyond = Tails((1 + inside) / 2, outside / 2)
    return beyond if (statistic > 0) == (alternative == "greater") else beyond.swapped()


def chi2_tails(statistic: arb, df: arb) -> Tails:
    """Return the tails of chi-square."""
    if not statistic > 0:
        return _near_zero(statistic, lambda edge: chi2_tails(edge, df))
    x, a = statistic / 2, df / 2
    front = (a * x.log() - x - a.lgamma()).exp()
    if x > a:
        series = _asymptotic_series(lambda k: (a - (k + 1)) / x)
        if series is not None:
            return Tails(1 - front * series / x, front * series / x)
        with working_precision(3 * ctx.prec):
            return _enclose(statistic, lambda point: _gamma_from_below(point / 2, a))
    return _gamma_from_below(x, a)


def beta_front(odds: arb, a: arb, b: arb) -> arb:
    """Return xᵃ(1 − x)ᵇ / B(a, b), which is the density of the log odds."""
    log_beta = a.lgamma() + b.lgamma() - (a + b).lgamma()
    return (-a * (1 / odds).log1p() - b * odds.log1p() - log_beta).exp()


def _finite_upper(odds: arb, a: int, b: arb) -> arb:
    """For a whole a, the upper tail is the first a terms of a negative binomial distribution."""
    x, total = 1 / (1 + 1 / odds), arb(1)
    for k in range(a - 1, 0, -1):
        total = 1 + total * x * (b + (k - 1)) / k
    return total * (-b * odds.log1p()).exp()


def _below_mean(odds: arb, a: arb, b: arb) -> Tails:
    if odds.mid() <= SERIES_LIMIT / (1 - SERIES_LIMIT):
        return _beta_from_below(odds, a, b)
    # Pfaff's transformation of the series: it ends early, or shrinks fast in a far tail.
    series = _asymptotic_series(lambda k: (b - (k + 1)) / (a + (k + 1)) * odds)
    if series is not None:
        lower = beta_front(odds, a, b) * (1 + odds) * series / a
        return Tails(lower, 1 - lower)
    # So the tail is not much below 2**-precision, and may be found by subtraction.
    with working_precision(3 * ctx.prec):
        return _enclose(1 / odds, lambda point: _beta_from_below(point, b, a)).swapped()


def _beta_from_below(odds: arb, a: arb, b: arb) -> Tails:
    x = 1 / (1 + 1 / odds)
    series = x.hypgeom_2f1(a + b, 1, a + 1)
    if series.rel_accuracy_bits() < min(ctx.prec, x.rel_accuracy_bits()) // 2:
        # Arb gives up on a series of very many terms.
        series = _positive_series(lambda k: (a + b + k) / (a + (k + 1)) * x, x)
    lower = beta_front(odds, a, b) * series / a
    return Tails(lower, 1 - lower)


def _gamma_from_below(x: arb, a: arb) -> Tails:
    series = _positive_series(lambda k: x / (a + (k + 1)), arb(0))
    lower = (a * x.log() - x - (a + 1).lgamma()).exp() * series
    return Tails(lower, 1 - lower)


def _positive_series(ratio: Callable[[int], arb], limit: arb) -> arb:
    """Sum 1 + r₀ + r₀r₁ + …, where the positive ratios tend monotonically to `limit` < 1."""
    term = total = arb(1)
    tolerance, k = arb(2) ** -ctx.prec, 0
    while True:
        step = ratio(k)
        term *= step
        total += term
        if term.mid() < (total * tolerance).mid():
            return total + arb(0, (term / (1 - step.max(limit)).nonnegative_part()).abs_upper())
        if not total.is_finite():
            return total
        k += 1


def _asymptotic_series(ratio: Callable[[int], arb]) -> arb | None:
    """Sum 1 + r₀ + r₀r₁ + …, or return None if the terms grow again before they are negligible.

    The ratios fall from below 1. Once they are negative, the first term left out bounds the error.
    """
    term = total = arb(1)
    tolerance, k = arb(2) ** -ctx.prec, 0
    while -0.9 < (step := ratio(k)).mid() < 1:
        term *= step
        if abs(term.mid()) < tolerance:
            return total + arb(0, (term / (1 - step.max(0))).abs_upper())
        total += term
        k += 1
    return None


def _enclose(point: arb, tails: Callable[[arb], Tails]) -> Tails:
    """Evaluate monotone tails at a ball's two ends, so that subtraction does not widen them."""
    low, high = tails(point.lower()), tails(point.upper())
    return Tails(low.lower.union(high.lower), low.upper.union(high.upper))


def _near_zero(point: arb, tails: Callable[[arb], Tails]) -> Tails:
    if not point.is_finite():
        return Tails(arb.nan(), arb.nan())
    lower = tails(point.upper()).lower.union(0) if point.upper() > 0 else arb(0)
    return Tails(lower, 1 - lower)
