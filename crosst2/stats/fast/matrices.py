"""Determinants and solutions of a symmetric matrix of balls, A, with proof.

Let D be its diagonal. Two Cholesky factors, of A − σD and A + σD, are shown to bracket every matrix
in the balls. Their determinants then bound both det A and tr(A⁻¹D), so no inverse is trusted.
"""

import math

from crosst2.stats.fast.balls import (
    ONE,
    PRODUCT_ERROR,
    TINY,
    UP,
    ZERO,
    Ball,
    Balls,
    read,
    size,
    sqrt,
    two_sum,
    widened,
    write,
)
from crosst2.stats.fast.compiling import inner
from crosst2.stats.fast.lanes import fma

# A factor has p rows for L, mirrored above the diagonal. Row p holds two plain numbers for each
# column, √D and the factor's error, and row p + 1 is scratch.
SCALE, ERROR = range(2)
# Covers the rounding of a bound that is a sum of fewer than 2**30 terms.
SUM_UP = 1 + 2.0**-20


@inner
def dot(left: Balls, i: int, right: Balls, j: int, start: int, stop: int) -> Ball:
    """Return the product of row i of `left` and row j of `right`, over a span of columns."""
    high = low = rounded = radius = 0.0
    for k in range(start, stop):
        a, b = read(left, i, k), read(right, j, k)
        product = a.high * b.high
        high, carried = two_sum(high, product)
        carried += fma(a.low, b.high, fma(a.high, b.low, fma(a.high, b.high, -product)))
        low += carried
        rounded += 2.0**-53 * (abs(carried) + abs(low)) + PRODUCT_ERROR * abs(product)
        radius += abs(a.high) * b.radius + (abs(b.high) + b.radius) * a.radius
    high, low = two_sum(high, low)
    return Ball(high, low, (radius + rounded) * SUM_UP + TINY)


@inner
def _factorise(matrix: Balls, shift: float, factor: Balls) -> bool:
    """Find L, and return whether LL' is within |shift| D / 2 of A + shift D, by Gershgorin."""
    p = matrix.shape[1]
    for i in range(p):
        scale = factor[p, i, SCALE] = math.sqrt(matrix[i, i, 0])
        factor[p, i, ERROR] = 0.0
        for j in range(i + 1):
            rest = read(matrix, i, j) - dot(factor, i, factor, j, 0, j)
            if j == i:
                rest += Ball(scale, 0.0, 0.0) * scale * shift
            found = sqrt(rest) if j == i else rest / read(factor, j, j)
            found = Ball(found.high, found.low, 0.0)
            write(factor, i, j, found)
            write(factor, j, i, found)
            error = size(rest - found * read(factor, j, j)) / scale / factor[p, j, SCALE]
            factor[p, i, ERROR] += error
            factor[p, j, ERROR] += error if j < i else 0.0
    for i in range(p):  # noqa: SIM110 (Numba has no `all`)
        if not factor[p, i, ERROR] * SUM_UP < abs(shift) / 2:
            return False
    return True


@inner
def bracket(matrix: Balls, factor: Balls) -> tuple[float, float]:
    """Leave the lower factor L in `factor`. Return bounds on det A / det LL' − 1 and on tr(A⁻¹D).

    Both are NaN unless every matrix in the balls is proved positive definite.
    """
    p, widest = matrix.shape[1], 0.0
    for i in range(p):
        width = 0.0
        for j in range(p):
            width += matrix[i, j, 2] / math.sqrt(matrix[i, i, 0]) / math.sqrt(matrix[j, j, 0])
        widest = width if width > widest else widest
    # Only a guess at what is enough: `_factorise` checks it.
    shift, ratio = 2.1 * widest + 2.0**-103 * p * (p + 32), ONE
    for sign in 1.0, -1.0:
        if not _factorise(matrix, sign * shift, factor):
            return math.nan, math.nan
        for i in range(p):
            pivot = read(factor, i, i) / factor[p, i, SCALE]
            write(factor, p + 1, i, pivot if sign > 0 else read(factor, p + 1, i) / pivot)
    for i in range(p):
        ratio *= read(factor, p + 1, i)
    excess = size(ratio * ratio - 1)
    return excess, excess / shift * UP


@inner
def solve(
    matrix: Balls, factor: Balls, trace: float, right: Balls, i: int, out: Balls
) -> tuple[Ball, float]:
    """Put a guess w at A⁻¹b in row i of `out`, for b in row i of `right`.

    Returns b'A⁻¹b, and a bound on √(e'Ae) for the error e of w. `factor` and `trace` come from
    `bracket`.
    """
    p = matrix.shape[1]
    for step in range(2 * p):
        # Down through L, and back up through L'.
        k = step if step < p else 2 * p - 1 - step
        start, stop = (0, k) if step < p else (k + 1, p)
        rest = read(right if step < p else out, i, k) - dot(factor, k, out, i, start, stop)
        guess = rest / read(factor, k, k)
        write(out, i, k, Ball(guess.high, guess.low, 0.0))
    form, squares = ZERO, TINY
    for k in range(p):
        residual = read(right, i, k) - dot(matrix, k, out, i, 0, p)
        form += read(out, i, k) * (read(right, i, k) + residual)
        share = size(residual) / factor[p, k, SCALE]
        squares += share * share * SUM_UP
    return widened(form, trace * squares), math.sqrt(trace * squares) * UP
