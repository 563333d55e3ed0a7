"""What the six tests share: their inputs and their result."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from crosst2.errors import InputError, TooFewRowsError
from crosst2.stats.inputs import Matrix, NanPolicy, Sample, as_sample, complete_rows


class IndependenceResult(NamedTuple):
    """A statistic and its p-value."""

    statistic: float
    pvalue: float

    @property
    def stat(self) -> float:
        """hyppo's name for the statistic."""
        return self.statistic


def paired_rows(
    x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy, fewest: int
) -> list[Sample]:
    """Validate two samples of the same subjects."""
    samples = [as_sample(x, "x"), as_sample(y, "y")]
    n1, n2 = (len(sample.values) for sample in samples)
    if n1 != n2:
        raise InputError(f"x and y must have the same rows, but have {n1} and {n2}")
    samples = complete_rows(samples, nan_policy)
    for sample in samples:
        sample.require_finite()
    if (rows := len(samples[0].values)) < fewest:
        raise TooFewRowsError(f"too few rows: this test needs at least {fewest}, and has {rows}")
    return samples


def near_one(values: Matrix, axis: int | None = None) -> Matrix:
    """Scale by a power of two, for each column if `axis` is 0, so that squares stay in range."""
    with np.errstate(under="ignore"):
        scaled: Matrix = np.ldexp(values, -np.frexp(np.abs(values).max(axis=axis))[1])
    return scaled
