"""A sample's matrix of distances or similarities."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from crosst2.errors import InputError, RoundingNoiseWarning, warn
from crosst2.independence.measures import UNMOVED_BY_SHIFTS, Measure, named_distances, named_kernel
from crosst2.independence.samples import near_one, paired_rows, up_to_a_shift
from crosst2.stats.inputs import Matrix, NanPolicy, Sample, as_doubles
from crosst2.stats.last_bits import VERDICT, largest_noise, warn_of_constant_rows

# Matrices from other libraries are symmetric only up to the rounding of x'x − 2x'y + y'y.
SYMMETRY_TOLERANCE = 1e-7


def validated(
    x: ArrayLike | Sample,
    y: ArrayLike | Sample,
    measure: Measure,
    nan_policy: NanPolicy,
    rows: tuple[int, int],
) -> list[Sample]:
    """Validate the samples, whose number of rows must lie in `rows`, before any n × n matrix."""
    if measure.how is None and nan_policy == "omit":
        raise InputError("nan_policy='omit' cannot drop rows from precomputed matrices")
    samples = paired_rows(x, y, nan_policy, rows[0])
    if (n := len(samples[0].values)) > rows[1]:
        raise InputError(
            f"{n:,} rows are too many: this test holds n × n matrices, and its limit is {rows[1]:,}"
        )
    if measure.how is not None:
        for sample in samples:
            warn_of_constant_rows(sample)
    return samples


def distances(sample: Sample, measure: Measure) -> Matrix:
    """Return the distances between the rows, up to a common factor."""
    if measure.is_plain("euclidean"):
        return named_distances(_varying(sample), "euclidean")
    matrix = _matrix(sample, measure, named_distances)
    if matrix.min() < 0 or matrix.diagonal().max() > SYMMETRY_TOLERANCE:
        raise InputError(f"the distances of {sample.argument} must be ≥ 0, and 0 on the diagonal")
    np.fill_diagonal(matrix, 0.0)
    return matrix


def similarities(sample: Sample, measure: Measure) -> Matrix:
    """Return the kernel matrix, up to a common factor and an added constant."""
    if not measure.is_plain("gaussian"):
        return _matrix(sample, measure, named_kernel)
    points = _varying(sample)
    matrix = named_distances(points, "euclidean")
    apart = matrix[np.tri(len(matrix), k=-1, dtype=bool)]
    if apart.any():
        bandwidth = np.median(apart, overwrite_input=True) or np.median(apart[apart > 0])
        _warn_of_noisy_bandwidth(float(bandwidth), points, sample)
        matrix /= bandwidth
    with np.errstate(over="ignore", under="ignore"):
        matrix *= matrix
    matrix *= -0.5
    return np.expm1(matrix, out=matrix)


def _varying(sample: Sample) -> Matrix:
    values = up_to_a_shift(sample)
    # A large constant column must not set the scale of the others.
    return near_one(values * (values != values[0]).any(axis=0))


def _warn_of_noisy_bandwidth(bandwidth: float, points: Matrix, sample: Sample) -> None:
    """Warn if most rows are equal but for rounding. Where all are, `validated` has said so."""
    noise = largest_noise([sample]) * np.median(np.abs(points).max(axis=1))
    if bandwidth <= noise < np.ptp(points, axis=0).max() and (sample.values % 1).any():
        what = f"most rows of {sample.argument} differ only by rounding, which sets the bandwidth"
        warn(RoundingNoiseWarning(f"{VERDICT}: {what}"))


def _matrix(sample: Sample, measure: Measure, named: Callable[..., Matrix]) -> Matrix:
    n, what = len(sample.values), f"the matrix of {sample.argument}"
    matrix = sample.values
    if isinstance(measure.how, str):
        try:
            with np.errstate(all="ignore"):
                matrix = named(_points(sample, measure), measure.how, **measure.options)
        except (TypeError, ValueError) as error:
            raise _refusal(measure, named is named_kernel, error) from None
    elif measure.how is not None:
        matrix = as_doubles(measure.how(_points(sample, measure).copy(), **measure.options), what)
    if matrix.shape != (n, n) or not np.isfinite(matrix).all():
        raise InputError(f"{what} must be {n} × {n} and finite; its shape is {matrix.shape}")
    matrix = near_one(matrix)
    if np.abs(matrix - matrix.T).max() > SYMMETRY_TOLERANCE:
        raise InputError(f"{what} is not symmetric")
    return np.ascontiguousarray((matrix + matrix.T) / 2)


def _points(sample: Sample, measure: Measure) -> Matrix:
    if measure.how in UNMOVED_BY_SHIFTS:
        return up_to_a_shift(sample)
    # Rounding that takes half the digits of a column's differences.
    if sample.rest and (np.abs(sample.rest[0]) > np.ptp(sample.values, axis=0) * 2.0**-26).any():
        what = f"this measure takes doubles, which round the integers of {sample.argument}"
        warn(RoundingNoiseWarning(f"{VERDICT}: {what}; subtract their offset first"))
    return sample.values


def _refusal(measure: Measure, kernel: bool, error: Exception) -> InputError:
    argument = "compute_kernel" if kernel else "compute_distance"
    if isinstance(error, TypeError) and measure.options:
        # SciPy's message would print the whole sample.
        given = ", ".join(f"{name}={value!r}" for name, value in measure.options.items())
        return InputError(f"{argument}: {measure.how!r} does not take {given}")
    return InputError(f"{argument}: {error}")
