"""Centred matrices of distances or similarities, and the cosine between two."""

import math

import numpy as np

from crosst2.stats.inputs import Matrix

# What centring leaves of a matrix that is zero in exact arithmetic, relative to the matrix.
CENTRING_NOISE = 2.0**-48


def inner(first: Matrix, second: Matrix) -> float:
    """Return the sum of the products of the entries."""
    return math.fsum(np.einsum("ij,ij->i", first, second))


def unit_centred(matrix: Matrix, bias: bool) -> Matrix:
    """Centre `matrix` in place and scale it to length 1, or to 0 if nothing is left of it."""
    n = len(matrix)
    if not bias:
        np.fill_diagonal(matrix, 0.0)
    before, sums = inner(matrix, matrix), matrix.sum(axis=1)
    each, both = (n, n * n) if bias else (n - 2, (n - 1) * (n - 2))
    shift = sums / each - sums.sum() / (2 * both)
    matrix -= shift
    matrix -= shift[:, None]
    if not bias:
        np.fill_diagonal(matrix, 0.0)
    after = inner(matrix, matrix)
    matrix *= 1 / math.sqrt(after) if after > before * CENTRING_NOISE**2 else 0.0
    return matrix
