"""Dcorr and Hsic: the cosine between two centred matrices of distances or similarities."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from flint import arb
from numpy.typing import ArrayLike

from crosst2.independence.base import IndependenceResult
from crosst2.independence.pairwise import Measure, distances, similarities, validated
from crosst2.independence.permutation import Null, Orders, Seed, permutation_pvalue
from crosst2.stats.inputs import Matrix, NanPolicy, Sample
from crosst2.stats.rounding import settle
from crosst2.stats.tails import chi2_tails

# Three matrices of this size take 2.4 GB.
MOST_ROWS = 10_000
# Above this many rows, n × the unbiased statistic + 1 is close to chi-square on 1 df in the tail.
APPROXIMATION_ROWS = 20
# What centring leaves of a matrix that is zero in exact arithmetic, relative to the matrix.
CENTRING_NOISE = 2.0**-48


class _CentredTest(ABC):
    bias: bool

    def statistic(
        self, x: ArrayLike | Sample, y: ArrayLike | Sample, *, nan_policy: NanPolicy = "raise"
    ) -> float:
        """Return the statistic alone."""
        return self._reported(self._null(x, y, self.bias, nan_policy).observed, self.bias)

    def test(
        self,
        x: ArrayLike | Sample,
        y: ArrayLike | Sample,
        reps: int = 1000,
        workers: int = 1,
        auto: bool = True,
        bias: bool | None = None,
        *,
        seed: Seed = None,
        permutations: ArrayLike | None = None,
        nan_policy: NanPolicy = "raise",
    ) -> IndependenceResult:
        """Test whether `x` and `y` are independent.

        With `auto`, the unbiased statistic of more than 20 rows is referred to chi-square, and
        nothing is permuted. `bias` overrides the constructor's. For the rest see `HHG.test`.
        """
        bias = self.bias if bias is None else bias
        null = self._null(x, y, bias, nan_policy)
        if permutations is None and uses_approximation(null.rows, auto, bias):
            chi2 = null.rows * null.observed + 1
            (pvalue,) = settle(lambda: [chi2_tails(arb(chi2), arb(1)).upper])
        else:
            pvalue = permutation_pvalue(null, reps, workers, seed, permutations)
        return IndependenceResult(self._reported(null.observed, bias), pvalue)

    @abstractmethod
    def _measure(self) -> Measure: ...

    @abstractmethod
    def _pairwise(self, sample: Sample) -> Matrix: ...

    def _reported(self, cosine: float, bias: bool) -> float:
        return cosine

    def _null(
        self, x: ArrayLike | Sample, y: ArrayLike | Sample, bias: bool, nan_policy: NanPolicy
    ) -> Null:
        samples = validated(x, y, self._measure(), nan_policy, (2 if bias else 4, MOST_ROWS))
        first, second = (_unit_centred(self._pairwise(each), bias) for each in samples)

        def statistics(orders: Orders) -> Matrix:
            from crosst2.independence.kernels import inner_products

            return inner_products(first, second, orders)

        observed = max(-1.0, min(1.0, _inner(first, second)))
        return Null(len(first), observed, statistics, first.size // 2)


@dataclass(frozen=True)
class Dcorr(_CentredTest):
    """Distance correlation.

    The unbiased statistic is on the squared scale, as `bcdcor` in R's energy; the biased one is
    the square root, as its `dcor`. If x or y is constant the statistic is 0.

    Parameters
    ----------
    compute_distance
        "euclidean", another metric of `scipy.spatial.distance.cdist`, a function from a sample to
        its distance matrix, or None if x and y are distance matrices.
    bias
        Use the biased statistic.
    """

    compute_distance: Measure = "euclidean"
    bias: bool = False

    def _pairwise(self, sample: Sample) -> Matrix:
        return distances(sample, self.compute_distance)

    def _measure(self) -> Measure:
        return self.compute_distance

    def _reported(self, cosine: float, bias: bool) -> float:
        return math.sqrt(max(0.0, cosine)) if bias else cosine


@dataclass(frozen=True)
class Hsic(_CentredTest):
    """The normalised Hilbert-Schmidt independence criterion.

    Parameters
    ----------
    compute_kernel
        "gaussian", whose bandwidth is each variable's own median distance; a function from a
        sample to its kernel matrix; or None if x and y are kernel matrices.
    bias
        Use the biased statistic.
    """

    compute_kernel: Measure = "gaussian"
    bias: bool = False

    def _pairwise(self, sample: Sample) -> Matrix:
        return similarities(sample, self.compute_kernel)

    def _measure(self) -> Measure:
        return self.compute_kernel


def uses_approximation(rows: int, auto: bool, bias: bool) -> bool:
    """Say whether the p-value comes from chi-square. That holds for the unbiased statistic only."""
    return auto and not bias and rows > APPROXIMATION_ROWS


def _inner(first: Matrix, second: Matrix) -> float:
    return math.fsum(np.einsum("ij,ij->i", first, second))


def _unit_centred(matrix: Matrix, bias: bool) -> Matrix:
    """Centre `matrix` in place and scale it to length 1, or to 0 if nothing is left of it."""
    n = len(matrix)
    if not bias:
        np.fill_diagonal(matrix, 0.0)
    before, sums = _inner(matrix, matrix), matrix.sum(axis=1)
    each, both = (n, n * n) if bias else (n - 2, (n - 1) * (n - 2))
    shift = sums / each - sums.sum() / (2 * both)
    matrix -= shift
    matrix -= shift[:, None]
    if not bias:
        np.fill_diagonal(matrix, 0.0)
    after = _inner(matrix, matrix)
    matrix *= 1 / math.sqrt(after) if after > before * CENTRING_NOISE**2 else 0.0
    return matrix
