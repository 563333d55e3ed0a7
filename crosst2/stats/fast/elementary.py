"""The exponential, the logarithm and log Γ of balls. No bound rests on the system's libm."""

import math
from collections.abc import Iterable

import numpy as np
from flint import arb

from crosst2.stats.fast.balls import ONE, UNKNOWN, UP, Ball, Balls, read, size, widened
from crosst2.stats.fast.compiling import inner
from crosst2.stats.rounding import working_precision

# exp takes whole steps of log(2) / 256 from a table, and the rest from its Taylor series.
STEP_BITS = 8
STEPS = 2**STEP_BITS
# From here on, Stirling's series reaches 2**-85 within its terms.
STIRLING_FROM, STIRLING_TERMS = 16, 12


def _ball(x: arb) -> Ball:
    return Ball(float(x), float(x - float(x)), 2.0**-105 * abs(float(x)))


def _table(numbers: Iterable[arb]) -> Balls:
    return np.array([list(map(_ball, numbers))])


with working_precision(192):
    POWERS = _table(2 ** (arb(j) / STEPS) for j in range(STEPS))
    TAYLOR = _table(1 / arb.fac_ui(k) for k in range(10))
    STIRLING = _table(arb.bernoulli(k) / (k * (k - 1)) for k in range(2, 2 * STIRLING_TERMS + 1, 2))
    STIRLING_NEXT = abs(float(arb.bernoulli(2 * STIRLING_TERMS + 2))) / (2 * STIRLING_TERMS) ** 2
    STEP, LOG_HALF = _ball(arb(2).log() / STEPS), _ball(-arb(2).log())
    LOG_ROOT_TAU = _ball((2 * arb.pi()).log() / 2)


@inner
def _polynomial(coefficients: Balls, x: Ball, accurate: int) -> Ball:
    """Evaluate by Horner's rule: the first `accurate` terms in balls, the others in doubles."""
    rough = error = 0.0
    reach = size(x)
    for k in range(coefficients.shape[1] - 1, accurate - 1, -1):
        coefficient = coefficients[0, k, 0]
        error = error * reach + abs(rough) * (x.radius + 2.0**-51 * reach)
        error += 2.0**-51 * abs(coefficient)
        rough = rough * x.high + coefficient
    total = Ball(rough, 0.0, 2 * error)
    for k in range(accurate - 1, -1, -1):
        total = total * x + read(coefficients, 0, k)
    return total


@inner
def exp_parts(x: Ball) -> tuple[Ball, int]:
    """Return m and k such that exp(x) = m × 2**k, with m between about 1 and 2."""
    if not size(x) < 2.0**40:
        return UNKNOWN, 0
    steps = math.floor(x.high / STEP.high + 0.5)
    rest = x - STEP * steps
    if not size(rest) < 2.0**-9:
        return UNKNOWN, 0
    # What the series leaves out is under 2 × (2**-9)**10 / 10!.
    series = widened(_polynomial(TAYLOR, rest, 5), 2.0**-110)
    return series * read(POWERS, 0, steps & (STEPS - 1)), steps >> STEP_BITS


@inner
def scaled(x: Ball, exponent: int) -> Ball:
    """Return x × 2**exponent."""
    if exponent < -1074:
        return widened(Ball(0.0, 0.0, 0.0), size(x) * 2.0**-1000)
    factor = math.ldexp(1.0, exponent)
    return widened(Ball(x.high * factor, x.low * factor, x.radius * factor), 0.0)


@inner
def _log_near_one(gap: Ball) -> Ball:
    """Return log(1 + gap) from its first three terms."""
    reach = size(gap)
    if not reach < 0.5:
        return UNKNOWN
    return widened(gap + gap * gap * (gap / 3 - 0.5), (reach * reach) * (reach * reach))


@inner
def log(x: Ball) -> Ball:
    """Return the natural logarithm: a guess, corrected by how far its exponential is off."""
    guess = math.log(x.high)
    inverse, exponent = exp_parts(Ball(-guess, 0.0, 0.0))
    gap = scaled(x, exponent) * inverse - 1
    reach = size(gap)
    return widened(gap + guess, reach * reach) if reach < 0.5 else UNKNOWN


@inner
def log1p(x: Ball) -> Ball:
    """Return log(1 + x), to a small relative error."""
    return _log_near_one(x) if abs(x.high) < 2.0**-25 else log(1 + x)


@inner
def log_gamma(x: Ball) -> Ball:
    """Return log Γ(x) of a positive ball."""
    if not 2 * x.radius < x.high:
        return UNKNOWN
    product = ONE
    while x.high < STIRLING_FROM:
        product *= x
        x += 1
    inverse = 1 / x
    series = _polynomial(STIRLING, inverse * inverse, 4) * inverse
    # The first term left out bounds the error.
    series = widened(series, STIRLING_NEXT * (size(inverse) * UP) ** (2 * STIRLING_TERMS + 1))
    return (x - 0.5) * log(x) - x + LOG_ROOT_TAU + series - log(product)
