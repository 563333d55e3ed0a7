"""A group's column sums and scatter matrix as balls, in one pass over its rows.

The moments of a test on p columns are a matrix of balls with p + 2 rows. Row SUMS holds the column
sums, row NOTES three plain numbers for each column, and the rows from SCATTER on the matrix.
"""

import math

import numpy as np

from crosst2.stats.fast.balls import Ball, Balls, over_count, read, times_count, write
from crosst2.stats.fast.compiling import FLAG, INTEGER, entry, given, inlined, inner, own
from crosst2.stats.fast.lanes import LANES, gather, store
from crosst2.stats.fast.threads import in_parallel, shares
from crosst2.stats.fast.tiles import (
    COLUMN,
    LOW,
    TILE_ROWS,
    column_sum,
    low_dot,
    low_span,
    plus_dot,
    subtract,
    two_dots,
)
from crosst2.stats.inputs import Matrix

SUMS, NOTES, SCATTER = range(3)
# The rows counted; the sum of the squares of all that was read; and what was subtracted.
COUNT, SQUARES, CENTRE = range(3)
# Columns multiplied together: so many stay in the first-level cache.
BAND = 6
# A column's norm, and its `low_span`, lie in its padding.
NORM, START, STOP = range(TILE_ROWS, TILE_ROWS + 3)


def joint_moments(x: Matrix, less: Matrix | None, tile_rows: int) -> Balls:
    """Return the moments of all columns of `x`, or of x − `less`, together."""
    rows, columns = x.shape
    spans = shares(rows, nanoseconds=columns * (1.5 + columns / 20))
    parts = np.zeros((len(spans), 1, columns + 2, columns, 3))

    def work(part: int) -> None:
        tile = np.empty(columns * COLUMN + LANES)
        other = x if less is None else less
        _accumulate(x, other, less is not None, False, *spans[part], tile_rows, tile, parts[part])

    in_parallel(work, range(len(spans)))
    _finish(parts)
    moments: Balls = parts[0, 0]
    return moments


def separate_moments(x: Matrix, less: Matrix | None, omit: bool) -> Balls:
    """Return the moments of each column on its own; with `omit`, of its rows without NaN."""
    parts, other = np.zeros((1, x.shape[1], 3, 1, 3)), x if less is None else less
    _accumulate(
        x, other, less is not None, omit, 0, len(x), TILE_ROWS, np.empty(COLUMN + LANES), parts[0]
    )
    _finish(parts)
    moments: Balls = parts[0]
    return moments


@inner
def mean_gap(first: Balls, second: Balls, column: int) -> Ball:
    """Return the difference of two groups' means, exactly if it is 0 or halfway between doubles."""
    n1, n2 = first[NOTES, 0, COUNT], second[NOTES, 0, COUNT]
    gap = times_count(read(first, SUMS, column), n2) - times_count(read(second, SUMS, column), n1)
    return over_count(over_count(gap, n1), n2)


@inner
def mean_less(moments: Balls, column: int, null: float) -> Ball:
    """Return a group's mean less `null`, as exactly as `mean_gap`."""
    n = moments[NOTES, 0, COUNT]
    return over_count(read(moments, SUMS, column) - times_count(Ball(null, 0.0, 0.0), n), n)


@inner
def mean_square(moments: Balls, column: int) -> float:
    """Return at least the mean square of a column's values as given, to a few digits."""
    return moments[NOTES, column, SQUARES] / moments[NOTES, 0, COUNT]  # type: ignore[no-any-return]


@inlined
def _centre(x: Matrix, column: int) -> float:
    """Return the middle of a few values if they lie far from 0. Any answer would be correct."""
    low, high = math.inf, -math.inf
    for row in range(0, len(x), len(x) // 16 + 1):
        value = x[row, column]
        low, high = value if value < low else low, value if value > high else high
    return (low + high) / 2 if abs(high - low) < 0.375 * abs(low + high) else 0.0


@inner
def _copy(
    x: Matrix, start: int, rows: int, first: int, columns: int, tile: Matrix, at: int
) -> None:
    whole = rows - rows % LANES
    for row in range(0, whole, LANES):
        for j in range(columns):
            store(tile, at + j * COLUMN + row, gather(x, start + row, first + j))
    for row in range(whole, rows):
        for j in range(columns):
            tile[at + j * COLUMN + row] = x[start + row, first + j]


@inlined
def _note(tile: Matrix, column: int, which: int) -> float:
    return tile[np.uintp(column + which)]  # type: ignore[no-any-return]


@inlined
def _add_product(
    tile: Matrix, at: int, rows: int, i: int, j: int, exact: float, rest: float, moments: Balls
) -> None:
    one, other = at + i * COLUMN, at + j * COLUMN
    start = min(_note(tile, one, START), _note(tile, other, START))
    stop = max(_note(tile, one, STOP), _note(tile, other, STOP))
    if start < stop:
        rest += low_dot(tile, one, other, int(start), int(stop))
    total, bound = read(moments, SCATTER + i, j), _note(tile, one, NORM) * _note(tile, other, NORM)
    write(moments, SCATTER + i, j, plus_dot(total, exact, rest, rows, bound))


@inner
def _add_products(tile: Matrix, at: int, rows: int, moments: Balls) -> None:
    """Add a tile's cross-products to the upper triangle."""
    columns = moments.shape[1]
    for band in range(0, columns, BAND):
        end = min(band + BAND, columns)
        for i in range(end):
            shared = at + i * COLUMN
            for j in range(max(band, i), end, 2):
                first, second = at + j * COLUMN, at + min(j + 1, end - 1) * COLUMN
                norm = _note(tile, shared, NORM)
                bound1, bound2 = norm * _note(tile, first, NORM), norm * _note(tile, second, NORM)
                dots = two_dots(tile, shared, first, second, rows, bound1, bound2)
                _add_product(tile, at, rows, i, j, dots[0], dots[1], moments)
                if j + 1 < end:
                    _add_product(tile, at, rows, i, j + 1, dots[2], dots[3], moments)


@entry(given(2), given(2), FLAG, FLAG, INTEGER, INTEGER, INTEGER, own(1), own(4))
def _accumulate(
    x: Matrix,
    y: Matrix,
    paired: bool,
    omit: bool,
    start: int,
    stop: int,
    tile_rows: int,
    tile: Matrix,
    tests: Balls,
) -> None:
    """Add up the rows from `start` to `stop`, less their centre or their partners in `y`."""
    columns = tests.shape[2]
    # Vector loads that straddle a cache line take twice as long.
    at = -int(np.intp(tile.ctypes.data // 8)) % LANES
    for test in range(len(tests)):
        moments, first = tests[test], test * columns
        for j in range(0 if paired else columns):
            moments[NOTES, j, CENTRE] = _centre(x, first + j)
        for begin in range(start, stop, tile_rows):
            rows = min(tile_rows, stop - begin)
            padded = rows + -rows % LANES
            for side in range(1 + paired):
                _copy(y if side else x, begin, rows, first, columns, tile, at + side * LOW)
            for j in range(columns):
                column, centre, count = at + j * COLUMN, moments[NOTES, j, CENTRE], rows
                # Padding, and a row that is left out, get a difference of 0.
                for row in range(column + (0 if omit else rows), column + padded):
                    beyond = row >= column + rows
                    if beyond or math.isnan(tile[row]) or (paired and math.isnan(tile[row + LOW])):
                        tile[row] = tile[row + LOW] = centre
                        count -= not beyond
                norm, squares, has_lows = subtract(tile, column, padded, paired, centre)
                tile[column + NORM] = norm
                span = low_span(tile, column, padded) if has_lows else (padded, 0)
                tile[column + START], tile[column + STOP] = span
                total = column_sum(tile, column, padded, norm, has_lows)
                write(moments, SUMS, j, read(moments, SUMS, j) + total)
                moments[NOTES, j, COUNT] += count
                moments[NOTES, j, SQUARES] += squares
            _add_products(tile, at, padded, moments)


@entry(own(5))
def _finish(parts: Balls) -> None:
    """Add all parts to the first, and move from the centre to the mean."""
    columns = parts.shape[3]
    for test in range(parts.shape[1]):
        moments = parts[0, test]
        for part in range(1, len(parts)):
            more = parts[part, test]
            for j in range(columns):
                moments[NOTES, j, COUNT] += more[NOTES, j, COUNT]
                moments[NOTES, j, SQUARES] += more[NOTES, j, SQUARES]
                for i in range(SCATTER + j + 1):
                    if i != NOTES:
                        write(moments, i, j, read(moments, i, j) + read(more, i, j))
        n = moments[NOTES, 0, COUNT]
        for i in range(columns):
            total = read(moments, SUMS, i)
            mean = total / n
            for j in range(i, columns):
                scatter = read(moments, SCATTER + i, j) - mean * read(moments, SUMS, j)
                write(moments, SCATTER + i, j, scatter)
                write(moments, SCATTER + j, i, scatter)
            centre = Ball(moments[NOTES, i, CENTRE], 0.0, 0.0)
            write(moments, SUMS, i, total + times_count(centre, n))
