"""Distances, kernels and ranks of distances between the rows of a sample."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crosst2.errors import InputError
from crosst2.independence.base import near_one, paired_rows
from crosst2.stats.inputs import Matrix, NanPolicy, Sample, as_doubles

Measure = str | Callable[[Matrix], ArrayLike] | None
"""A name, a function from a sample to its n × n matrix, or None if that matrix is what is given."""
Ranks = NDArray[np.uint32]

# MGC holds about eight matrices, which take 1.6 GB at this size.
MOST_RANKED_ROWS = 5_000
# Matrices from other libraries are symmetric only up to the rounding of x'x − 2x'y + y'y.
SYMMETRY_TOLERANCE = 1e-7
# Distances that differ by less than this many roundings for each column are compared exactly.
CLOSE = 2.0**-50


def validated(
    x: ArrayLike | Sample,
    y: ArrayLike | Sample,
    measure: Measure,
    nan_policy: NanPolicy,
    rows: tuple[int, int],
) -> list[Sample]:
    """Validate the samples, whose number of rows must lie in `rows`, before any n × n matrix."""
    if measure is None and nan_policy == "omit":
        raise InputError("nan_policy='omit' cannot drop rows from precomputed matrices")
    samples = paired_rows(x, y, nan_policy, rows[0])
    if (n := len(samples[0].values)) > rows[1]:
        raise InputError(
            f"{n:,} rows are too many: this test holds n × n matrices, and its limit is {rows[1]:,}"
        )
    return samples


def distances(sample: Sample, measure: Measure) -> Matrix:
    """Return the distances between the rows, up to a common factor."""
    if measure == "euclidean":
        # A large constant column must not set the scale of the others.
        varies = (sample.values != sample.values[0]).any(axis=0)
        return _cdist(near_one(sample.values * varies))
    matrix = _matrix(
        sample, (lambda values: _cdist(values, measure)) if isinstance(measure, str) else measure
    )
    if matrix.min() < 0 or matrix.diagonal().max() > SYMMETRY_TOLERANCE:
        raise InputError(f"the distances of {sample.argument} must be ≥ 0, and 0 on the diagonal")
    np.fill_diagonal(matrix, 0.0)
    return matrix


def similarities(sample: Sample, measure: Measure) -> Matrix:
    """Return the kernel matrix, up to a common factor and an added constant."""
    if not isinstance(measure, str):
        return _matrix(sample, measure)
    if measure not in ("gaussian", "rbf"):
        raise InputError(f"compute_kernel must be 'gaussian', a function or None, not {measure!r}")
    matrix = distances(sample, "euclidean")
    apart = matrix[np.tri(len(matrix), k=-1, dtype=bool)]
    if apart.any():
        matrix /= np.median(apart, overwrite_input=True) or np.median(apart[apart > 0])
    with np.errstate(over="ignore", under="ignore"):
        matrix *= matrix
    matrix *= -0.5
    return np.expm1(matrix, out=matrix)


def distance_ranks(sample: Sample, measure: Measure, matrix: Matrix) -> Ranks:
    """Rank each row of `matrix` from 0, with equal ranks for ties and no gaps.

    Euclidean distances are ordered exactly, so that their rounding neither makes nor breaks a tie.
    """
    ranks = np.empty(matrix.shape, dtype=np.uint32)
    points, twins = (
        np.unique(sample.values, axis=0, return_inverse=True)
        if measure == "euclidean"
        else (None, None)
    )
    whole = None
    for index, row in enumerate(matrix):
        levels, ranks[index] = np.unique(row, return_inverse=True)
        if points is None or twins is None:
            continue
        tolerance = CLOSE * (points.shape[1] + 2) * levels[1:]
        if len(levels) < len(points) or (np.diff(levels) <= tolerance).any():
            whole = _as_integers(points) if whole is None else whole
            gaps = whole - whole[twins.flat[index]]
            ranks[index] = np.unique((gaps * gaps).sum(axis=1), return_inverse=True)[1][
                twins.ravel()
            ]
    return ranks


def _as_integers(points: Matrix) -> NDArray[Any]:
    """Return the points times a power of two, as machine integers where their squares fit."""
    ratios = [value.as_integer_ratio() for value in points.ravel().tolist()]
    unit = max(below for _, below in ratios)
    whole = np.array([above * (unit // below) for above, below in ratios], dtype=object)
    fits = np.abs(whole).max() ** 2 * points.shape[1] < 2**60
    return whole.astype(np.int64 if fits else object).reshape(points.shape)


def _cdist(values: Matrix, metric: Any = "euclidean") -> Matrix:
    from scipy.spatial.distance import cdist

    try:
        matrix: Matrix = cdist(values, values, metric)
    except ValueError as error:
        raise InputError(f"compute_distance: {error}") from None
    return matrix


def _matrix(sample: Sample, function: Callable[[Matrix], ArrayLike] | None) -> Matrix:
    n, what = len(sample.values), f"the matrix of {sample.argument}"
    if not (function is None or callable(function)):
        raise InputError(f"the distance or kernel must be a name, a function or None: {function!r}")
    matrix = sample.values if function is None else as_doubles(function(sample.values.copy()), what)
    if matrix.shape != (n, n) or not np.isfinite(matrix).all():
        raise InputError(f"{what} must be {n} × {n} and finite; its shape is {matrix.shape}")
    matrix = near_one(matrix)
    if np.abs(matrix - matrix.T).max() > SYMMETRY_TOLERANCE:
        raise InputError(f"{what} is not symmetric")
    return np.ascontiguousarray((matrix + matrix.T) / 2)
