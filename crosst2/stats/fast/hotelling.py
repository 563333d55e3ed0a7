"""The T² tests on the fast route."""

import math

import numpy as np

from crosst2.stats.fast.balls import UNKNOWN, ZERO, Ball, Balls, read, size, widened, write
from crosst2.stats.fast.compiling import DOUBLE, INTEGER, entry, given, inner, own
from crosst2.stats.fast.fields import DF, STATISTIC, T2, blank_fields
from crosst2.stats.fast.matrices import SCALE, bracket, dot, solve
from crosst2.stats.fast.moments import COUNT, NOTES, SCATTER, joint_moments, mean_gap, mean_less
from crosst2.stats.fast.spread import ONE_GROUP, POOLED, UNEQUAL, combine, divisors, is_quiet
from crosst2.stats.fast.tails import FISHER, fill_tails
from crosst2.stats.inputs import Matrix

YAO, NVM, KY = range(UNEQUAL, UNEQUAL + 3)
METHODS = {"pooled": POOLED, "yao": YAO, "nvm": NVM, "ky": KY}
NO_NULL = np.empty(0)


def one_group_t2(
    x: Matrix, less: Matrix | None, null: Matrix, noise: float, tile_rows: int
) -> Balls:
    """Return the fields for one sample, or for the differences x − `less`."""
    moments = joint_moments(x, less, tile_rows)
    return _fields(moments, moments, null, ONE_GROUP, noise)


def two_group_t2(x: Matrix, y: Matrix, method: str, noise: float, tile_rows: int) -> Balls:
    """Return the fields for two independent samples."""
    first, second = joint_moments(x, None, tile_rows), joint_moments(y, None, tile_rows)
    return _fields(first, second, NO_NULL, METHODS[method], noise)


def _fields(first: Balls, second: Balls, null: Matrix, method: int, noise: float) -> Balls:
    p, fields = first.shape[1], blank_fields(1, T2 + 1)
    _statistic(first, second, null, method, noise, np.empty((5, p + 2, p, 3)), fields)
    fill_tails(fields, FISHER, p)
    return fields


@inner
def _traces(matrix: Balls) -> Ball:
    """Return tr(M²) + (tr M)²."""
    trace = of_square = ZERO
    for i in range(matrix.shape[1]):
        trace += read(matrix, i, i)
        for j in range(matrix.shape[1]):
            of_square += read(matrix, i, j) * read(matrix, j, i)
    return of_square + trace * trace


@inner
def _solve_all(spread: Balls, factor: Balls, trace: float, right: Balls, out: Balls) -> None:
    """Put balls that hold the solution for each row of `right` in `out`."""
    p = spread.shape[1]
    for i in range(p):
        error = solve(spread, factor, trace, right, i, out)[1] * math.sqrt(trace)
        for j in range(p):
            write(out, i, j, widened(read(out, i, j), error / factor[p, j, SCALE]))


@entry(own(3), own(3), given(1), INTEGER, DOUBLE, own(4), own(3))
def _statistic(
    first: Balls, second: Balls, null: Matrix, method: int, noise: float, work: Balls, fields: Balls
) -> None:
    p = first.shape[1]
    spread, factor, gap, weights, solved = work[0], work[1], work[2], work[3], work[4]
    divisor1, divisor2, nu = divisors(first, second, method)
    combine(first, second, divisor1, divisor2, method != ONE_GROUP, spread)
    trace = bracket(spread, factor)[1]
    for j in range(p):
        if not is_quiet(first, second, method, j, noise, spread[j, j, 0] / trace):
            return
        one_group = method == ONE_GROUP
        write(gap, 0, j, mean_less(first, j, null[j]) if one_group else mean_gap(first, second, j))
    t2, error = solve(spread, factor, trace, gap, 0, weights)

    if method >= UNEQUAL:
        inverse = ZERO
        for moments, divisor in (first, divisor1), (second, divisor2):
            scatter, share = moments[SCATTER:], UNKNOWN
            if method == YAO:
                for j in range(p):
                    write(solved, 0, j, dot(scatter, j, weights, 0, 0, p))
                # A group's part of the spread is at most the whole, which bounds the error.
                part = dot(solved, 0, weights, 0, 0, p) / divisor
                share = widened(part, error * (2 * math.sqrt(size(t2)) + error)) / t2
                share *= share
            elif method == NVM:
                share = _traces(scatter) / (_traces(spread) * divisor * divisor)
            else:
                _solve_all(spread, factor, trace, scatter, solved)
                share = _traces(solved) / (divisor * divisor * (p * (p + 1)))
            inverse += share / (moments[NOTES, 0, COUNT] - 1)
        nu = 1 / inverse
    df2 = nu - (p - 1)
    write(fields, 0, STATISTIC, t2 * df2 / (nu * p))
    write(fields, 0, DF, df2)
    write(fields, 0, T2, t2)
