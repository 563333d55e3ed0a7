"""The test of Heller, Heller and Gorfine."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from crosst2.independence.pairwise import (
    MOST_RANKED_ROWS,
    Measure,
    Ranks,
    distance_ranks,
    distances,
    validated,
)
from crosst2.independence.permutation import Null, identity
from crosst2.independence.permuted import PermutationTest
from crosst2.stats.inputs import NanPolicy, Sample


@dataclass(frozen=True)
class HHG(PermutationTest):
    """The sum, over all ordered pairs of rows, of Pearson's chi-square for "at least as close".

    `compute_distance` is as for `Dcorr`.

    >>> HHG().statistic(range(7), range(7))
    160.0
    """

    compute_distance: Measure = "euclidean"

    def _null(self, x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy) -> Null:
        samples = validated(x, y, self.compute_distance, nan_policy, (4, MOST_RANKED_ROWS))
        from crosst2.independence.kernels import hhg_statistics

        within_x, within_y = map(self._within, samples)
        by_x = np.argsort(within_x, axis=1).astype(np.uint32)
        statistics, n = partial(hhg_statistics, by_x, within_x, within_y), len(by_x)
        return Null(n, float(statistics(identity(n))[0]), statistics, 16 * n * n)

    def _within(self, sample: Sample) -> Ranks:
        """Count, for each i and j, the rows that are at most as far from i as j is."""
        ranks = distance_ranks(
            sample, self.compute_distance, distances(sample, self.compute_distance)
        )
        for row in ranks:
            row[:] = np.cumsum(np.bincount(row))[row]
        return ranks
