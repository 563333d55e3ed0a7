"""p and log p for t, F and chi-square, as balls."""

import math

from crosst2.stats.fast.balls import ONE, UNKNOWN, ZERO, Ball, Balls, read, size, widened, write
from crosst2.stats.fast.compiling import DOUBLE, INTEGER, entry, inner, own
from crosst2.stats.fast.elementary import LOG_HALF, exp_parts, log, log1p, log_gamma, scaled
from crosst2.stats.fast.fields import DF, EXPONENT, LOGPVALUE, PVALUE, STATISTIC
from crosst2.stats.fast.series import lower_series, upper_fraction

TWO_SIDED_T, LESS_T, GREATER_T, FISHER, CHI_SQUARE = range(5)
# A tail below 2**FAR keeps its exponent apart.
FAR = -500


@inner
def _store(fields: Balls, test: int, front: Ball, factor: Ball, is_p: bool) -> None:
    """Write p and log p, where exp(front) × factor is p, or else 1 − p."""
    mantissa, exponent = exp_parts(front)
    mantissa *= factor
    tail = scaled(mantissa, exponent)
    far = exponent < FAR and size(tail) < 2.0**-200
    p = tail if is_p else 1 - tail
    if far and is_p:
        p, log_p = mantissa, front + log(factor)
    elif far:
        log_p = widened(0 - mantissa, size(mantissa) * 2.0**-199)
    else:
        log_p = log(p) if is_p else log1p(0 - tail)
    write(fields, test, PVALUE, p)
    write(fields, test, LOGPVALUE, log_p)
    if far:
        fields[test, PVALUE if is_p else LOGPVALUE, EXPONENT] = exponent


@inner
def _log_scale(a: float, b: Ball) -> Ball:
    """Return log(Γ(b) bᵃ / Γ(a + b))."""
    # The terms nearly cancel, and so would their slopes, but balls would add them up.
    middle, least = Ball(b.high, b.low, 0.0), b.high - 2 * b.radius
    value = log_gamma(middle) - log_gamma(a + middle) + a * log(middle)
    return widened(value, b.radius * a / least * (1 + 1 / least)) if 2 * least > b.high else UNKNOWN


@entry(own(3), INTEGER, DOUBLE)
def fill_tails(fields: Balls, distribution: int, df1: float) -> None:
    """Refer each statistic to its distribution. For t and F, the table holds the second df."""
    a, one_sided = df1 / 2, LESS_T <= distribution <= GREATER_T
    log_gamma_a = log_gamma(Ball(a, 0.0, 0.0))
    b, h, constant, known_df = ONE, ZERO, log_gamma_a, math.nan
    for test in range(len(fields)):
        statistic, df = read(fields, test, STATISTIC), read(fields, test, DF)
        if size(statistic) == 0:
            write(fields, test, PVALUE, Ball(0.5 if one_sided else 1.0, 0.0, 0.0))
            write(fields, test, LOGPVALUE, LOG_HALF if one_sided else ZERO)
        if not 2 * statistic.radius < abs(statistic.high):
            continue
        # Tests side by side often share their degrees of freedom.
        exact_df = df.high if df.radius == 0 == df.low else math.nan
        if distribution != CHI_SQUARE and exact_df != known_df:
            known_df, b = exact_df, df * 0.5
            h, constant = 1 / b, log_gamma_a + _log_scale(a, b)

        z = statistic * (0.5 if distribution == CHI_SQUARE else a)
        if distribution < FISHER:
            z *= statistic
        # Likewise all is done at the middle of z. The tail's slope in log z is exp(front).
        drift, z = z.radius / z.high, Ball(z.high, z.low, 0.0)
        odds = z * h
        decay = z if distribution == CHI_SQUARE else (a + b) * log1p(odds)
        front = a * log(z) - decay - constant
        # The fraction gives the upper tail, and is the quicker far out; the series gives the lower.
        upper = z.high > a + 4 + 2 * math.sqrt(a) or (z.high > a and odds.high > 0.5)
        factor = upper_fraction(a, h, z) * (1 + odds) / z if upper else lower_series(a, h, z) / a
        if not drift * (1 + a + size(decay)) < 2.0**-8:
            continue
        factor = widened(factor, drift * (1 + 2.0**-6))

        if one_sided:
            if not upper:
                mantissa, exponent = exp_parts(front)
                front, factor = ZERO, 1 - scaled(mantissa * factor, exponent)
            factor *= 0.5
            upper = (statistic.high > 0) == (distribution == GREATER_T)
        _store(fields, test, front, factor, upper)
