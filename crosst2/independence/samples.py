"""The two samples of a test: validated, and brought to a scale at which doubles serve."""

import numpy as np
from numpy.typing import ArrayLike

from crosst2.errors import TooFewRowsError
from crosst2.stats.inputs import Matrix, NanPolicy, Sample, as_sample, paired_samples


def paired_rows(
    x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy, fewest: int
) -> list[Sample]:
    """Validate two samples of the same subjects."""
    samples = paired_samples(x, y, [as_sample(x, "x"), as_sample(y, "y")], nan_policy)
    for sample in samples:
        sample.require_finite()
    if (rows := len(samples[0].values)) < fewest:
        raise TooFewRowsError(f"too few rows: this test needs at least {fewest}, and has {rows}")
    return samples


def up_to_a_shift(sample: Sample) -> Matrix:
    """Return the values, less an offset in the columns whose integers no double holds."""
    if not sample.rest:
        return sample.values
    large = np.any([term.any(axis=0) for term in sample.rest], axis=0)
    first, *others = (term - term[0] * large for term in sample.terms)
    shifted: Matrix = sum(others, first)
    return shifted


def near_one(values: Matrix, axis: int | None = None) -> Matrix:
    """Scale by a power of two, for each column if `axis` is 0, so that squares stay in range."""
    with np.errstate(under="ignore"):
        scaled: Matrix = np.ldexp(values, -np.frexp(np.abs(values).max(axis=axis))[1])
    return scaled
