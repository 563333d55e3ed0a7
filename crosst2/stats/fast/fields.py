"""The table in which the fast route collects its results, and their rounding.

It has a row for each test and a ball for each field. A fourth number beside each ball is a power of
two that multiplies it, since a tail may lie below the range of the doubles.
"""

import math
from collections.abc import Callable

import numpy as np

from crosst2.stats.fast.balls import Ball, Balls, read, size
from crosst2.stats.fast.compiling import entry, inner, own
from crosst2.stats.fast.elementary import scaled
from crosst2.stats.fast.tiles import SHORT_TILE_ROWS, TILE_ROWS
from crosst2.stats.inputs import Matrix

STATISTIC, PVALUE, LOGPVALUE, DF, ESTIMATE, STANDARD_ERROR = range(6)
T2 = ESTIMATE
EXPONENT = 3
BLANK = np.array([math.nan, math.nan, math.nan, 0.0])


def blank_fields(tests: int, fields: int) -> Balls:
    """Return a table in which all is still unknown."""
    table = np.empty((tests, fields, 4))
    table[:] = BLANK
    return table


def rounded(fields: Balls) -> Matrix:
    """Return the double that is nearest to all of each ball, or NaN where there is none."""
    doubles = np.empty(fields.shape[:2])
    _round(fields, doubles)
    return doubles


def settled(procedure: Callable[..., Balls], *arguments: object) -> list[float] | None:
    """Return the fields of a single test, or None if the rounding of any stays in doubt."""
    for tile_rows in TILE_ROWS, SHORT_TILE_ROWS:
        fields = procedure(*arguments, tile_rows)
        doubles: list[float] = rounded(fields)[0].tolist()
        if not any(map(math.isnan, doubles)):
            return doubles
        if not math.isfinite(fields[0, STATISTIC, 2]):
            break
    return None


@inner
def _nearest(ball: Ball) -> float:
    # Rounding is monotone, so it is enough that both ends round to `high`. They are moved outwards
    # by more than the rounding of low ± reach.
    reach = 2 * ball.radius + 2.0**-51 * abs(ball.low) if ball.radius else 0.0
    settled = ball.high + (ball.low - reach) == ball.high == ball.high + (ball.low + reach)
    return ball.high if settled and abs(ball.high) < math.inf else math.nan


@entry(own(3), own(2))
def _round(fields: Balls, doubles: Matrix) -> None:
    for test in range(fields.shape[0]):
        for field in range(fields.shape[1]):
            ball, power = read(fields, test, field), fields[test, field, EXPONENT]
            # ldexp takes 32 bits, and from here down any double becomes 0.
            exponent = int(power) if power > -4000 else -4000
            double = math.ldexp(_nearest(ball), exponent) if exponent else _nearest(ball)
            if exponent and math.ldexp(size(ball), exponent) < 2.0**-1022:
                # Subnormals are evenly spaced, as the doubles are from 2**52 on.
                start = math.copysign(2.0**52, ball.high)
                double = (_nearest(scaled(ball, exponent + 1074) + start) - start) * 2.0**-1074
            elif exponent and not abs(double) > 2.0**-1022:
                double = math.nan
            doubles[test, field] = double + 0.0
