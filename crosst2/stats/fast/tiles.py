"""The inner loops: sums and dot products of up to TILE_ROWS numbers that lie side by side.

Each running sum starts from an anchor several times its own largest size. So it moves by steps
that are known exactly, what a step drops can be recovered, and the lanes add up without rounding.
"""

import math

from crosst2.stats.fast.balls import TINY, UP, Ball, two_sum
from crosst2.stats.fast.compiling import inlined
from crosst2.stats.fast.lanes import LANES, Lanes, added_up, fma, load, repeated, store
from crosst2.stats.inputs import Matrix

# Long enough to make the adding up of the lanes a small part of a dot product. Its error bound
# grows with the square of this, and is here 2**-89.
TILE_ROWS = 512
# For a second try: six bits more, in about five times as long.
SHORT_TILE_ROWS = 32
# Where a column's low parts start, and the next column. Padding keeps them apart in the cache.
LOW = TILE_ROWS + LANES
COLUMN = 2 * LOW + LANES
# Covers the squares that underflow.
LEAST_NORM = 2.0**-450


@inlined
def subtract(
    tile: Matrix, at: int, rows: int, paired: bool, centre: float
) -> tuple[float, float, bool]:
    """Take from a column its partner, or its centre, leaving exact high and low parts.

    Returns the norm of the high parts, the squares of what went in, and whether any low part is
    not zero.
    """
    squares = given = lows = repeated(0.0)
    for row in range(at, at + rows, LANES):
        value, less = load(tile, row), load(tile, row + LOW) if paired else repeated(centre)
        high = value - less
        from_less = value - high
        low = (value - (high + from_less)) + (from_less - less)
        store(tile, row, high)
        store(tile, row + LOW, low)
        squares = fma(high, high, squares)
        given = fma(value, value, fma(less, less, given))
        lows += abs(low)
    return math.sqrt(added_up(squares)) + LEAST_NORM, added_up(given), added_up(lows) != 0


@inlined
def column_sum(tile: Matrix, at: int, rows: int, norm: float, has_lows: bool) -> Ball:
    """Return a column's sum. It is exact unless the values' sizes differ by some 2**30."""
    anchor = 4 * math.sqrt(rows) * norm
    small = anchor * rows * 2.0**-50
    # Cut to some 20 bits: its last bit would be lost if the sum passed a power of two.
    small = (small + small * 2.0**32) - small * 2.0**32
    coarse_anchor, fine_anchor = repeated(anchor), repeated(small)
    coarse, fine, lost = coarse_anchor, fine_anchor, repeated(0.0)
    for part in range(1 + has_lows):
        for row in range(at + part * LOW, at + part * LOW + rows, LANES):
            value = load(tile, row)
            before, coarse = coarse, coarse + value
            value = value - (coarse - before)
            before, fine = fine, fine + value
            lost += abs(value - (fine - before))
    high, low = two_sum(added_up(coarse - coarse_anchor), added_up(fine - fine_anchor))
    return Ball(high, low, 2 * added_up(lost))


@inlined
def _step(left: Lanes, right: Lanes, total: Lanes, dropped: Lanes) -> tuple[Lanes, Lanes]:
    after = fma(left, right, total)
    return after, dropped + fma(left, right, total - after)


@inlined
def two_dots(
    tile: Matrix, at: int, first: int, second: int, rows: int, bound1: float, bound2: float
) -> tuple[float, float, float, float]:
    """Return the products of one column's high parts with those of two others.

    Each comes as an exact part and a remainder, and its bound is the product of the norms. Two at
    once share their loads, and hide each other's latency.
    """
    anchor1, anchor2 = repeated(4 * bound1), repeated(4 * bound2)
    total1, total2 = anchor1, anchor2
    dropped1 = dropped2 = repeated(0.0)
    for row in range(0, rows, LANES):
        shared = load(tile, at + row)
        total1, dropped1 = _step(shared, load(tile, first + row), total1, dropped1)
        total2, dropped2 = _step(shared, load(tile, second + row), total2, dropped2)
    exact1, exact2 = added_up(total1 - anchor1), added_up(total2 - anchor2)
    return exact1, added_up(dropped1), exact2, added_up(dropped2)


@inlined
def low_span(tile: Matrix, at: int, rows: int) -> tuple[int, int]:
    """Return the rows between which a column's low parts lie. Decimal data have few."""
    start, stop = 0, rows
    while start < stop and added_up(abs(load(tile, at + LOW + start))) == 0:
        start += LANES
    while start < stop and added_up(abs(load(tile, at + LOW + stop - LANES))) == 0:
        stop -= LANES
    return start, stop


@inlined
def low_dot(tile: Matrix, first: int, second: int, start: int, stop: int) -> float:
    """Return what the low parts of some rows add to the product of two columns."""
    one = other = repeated(0.0)
    for row in range(start, stop, LANES):
        one = fma(load(tile, first + LOW + row), load(tile, second + row), one)
        other = fma(load(tile, first + row), load(tile, second + LOW + row), other)
    return added_up(one + other)  # type: ignore[no-any-return]


@inlined
def plus_dot(total: Ball, exact: float, remainder: float, rows: int, bound: float) -> Ball:
    """Add a product from `two_dots`, whose remainder includes any `low_dot`."""
    high, carried = two_sum(total.high, exact)
    carried += total.low
    low = carried + remainder
    error = 6 * 2.0**-106 * rows * (rows * (0.5 / LANES) + 8) * bound
    error += 2.0**-53 * (abs(carried) + abs(low))
    high, low = two_sum(high, low)
    return Ball(high, low, (total.radius + error) * UP + TINY)
