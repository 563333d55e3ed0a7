"""The interface of the tests whose p-value always comes from permutations."""

from abc import ABC, abstractmethod

from numpy.typing import ArrayLike

from crosst2.independence.base import IndependenceResult
from crosst2.independence.permutation import Null, Seed, permutation_pvalue
from crosst2.stats.inputs import NanPolicy, Sample


class PermutationTest(ABC):
    """A test that is prepared once and then evaluated on many orders of y's rows."""

    def statistic(
        self, x: ArrayLike | Sample, y: ArrayLike | Sample, *, nan_policy: NanPolicy = "raise"
    ) -> float:
        """Return the statistic alone."""
        return self._null(x, y, nan_policy).observed

    def test(
        self,
        x: ArrayLike | Sample,
        y: ArrayLike | Sample,
        reps: int = 1000,
        workers: int = 1,
        *,
        seed: Seed = None,
        permutations: ArrayLike | None = None,
        nan_policy: NanPolicy = "raise",
    ) -> IndependenceResult:
        """Test whether `x` and `y` are independent.

        Parameters
        ----------
        x, y
            One row for each subject. They may differ in their number of columns.
        reps
            The number of random permutations. The p-value is (1 + count) / (1 + reps).
        workers
            The number of threads, or -1 for one on each core. It does not change the result.
        seed
            An integer or a NumPy generator; without one, the permutations differ at each call.
        permutations
            Orders of y's rows, counted from 0, one in each row, to use in place of random ones.
        nan_policy
            "omit" drops the subjects that have NaN in x or y.
        """
        null = self._null(x, y, nan_policy)
        pvalue = permutation_pvalue(null, reps, workers, seed, permutations)
        return IndependenceResult(null.observed, pvalue)

    @abstractmethod
    def _null(
        self, x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy
    ) -> Null: ...
