"""The ranks of distances, in which rounding neither makes nor breaks a Euclidean tie."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from crosst2.independence.measures import Measure
from crosst2.stats.inputs import Matrix, Sample

Ranks = NDArray[np.uint32]

# MGC holds about eight matrices, which take 1.6 GB at this size.
MOST_RANKED_ROWS = 5_000
# Distances that differ by less than this many roundings for each column are compared exactly.
CLOSE = 2.0**-50


def distance_ranks(sample: Sample, measure: Measure, matrix: Matrix) -> Ranks:
    """Rank each row of `matrix` from 0, with equal ranks for ties and no gaps."""
    ranks, columns = np.empty(matrix.shape, dtype=np.uint32), sample.values.shape[1]
    points, twins = (
        np.unique(np.hstack(sample.terms), axis=0, return_inverse=True)
        if measure.is_plain("euclidean")
        else (None, None)
    )
    whole = None
    for index, row in enumerate(matrix):
        levels, ranks[index] = np.unique(row, return_inverse=True)
        if points is None or twins is None:
            continue
        # Large integers were rounded after their shift, which moves small distances as much.
        tolerance = CLOSE * (columns + 2) * (2 * columns if sample.rest else levels[1:])
        if len(levels) < len(points) or (np.diff(levels) <= tolerance).any():
            whole = _as_integers(points, columns) if whole is None else whole
            gaps = whole - whole[twins.flat[index]]
            ranks[index] = np.unique((gaps * gaps).sum(axis=1), return_inverse=True)[1][
                twins.ravel()
            ]
    return ranks


def _as_integers(terms: Matrix, columns: int) -> NDArray[Any]:
    """Return the points, shifted and scaled: as machine integers where their squares fit."""
    ratios = [value.as_integer_ratio() for value in terms.ravel().tolist()]
    unit = max(below for _, below in ratios)
    whole = np.array([above * (unit // below) for above, below in ratios], dtype=object)
    whole = whole.reshape(len(terms), -1, columns).sum(axis=1)
    whole = whole - whole[0]
    fits = np.abs(whole).max() ** 2 * columns < 2**60
    return np.asarray(whole, dtype=np.int64 if fits else object)
