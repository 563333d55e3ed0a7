"""The warning that the last bits of the input decide a result.

A stored number stands for any within its rounding. Call a column's noise ν a small multiple of that
rounding, at the column's root mean square. A test divides by the covariance matrix S, and
1/(S⁻¹)ⱼⱼ is the variance that the other columns leave of column j. Where Σ νⱼ² (S⁻¹)ⱼⱼ reaches 1,
some combination of the columns varies by no more than its noise, and the test divides by that.
"""

import math
from collections.abc import Sequence

import numpy as np
from flint import arb, arb_mat, fmpq, fmpq_mat

from crosst2.errors import RoundingNoiseWarning, warn
from crosst2.stats.conversion import ALL_WHOLE, DOUBLE_BITS
from crosst2.stats.inputs import Matrix, Sample
from crosst2.stats.rounding import FIRST_BITS, working_precision

# Noise is the last ninth of a number's bits. For doubles that is 64 roundings: enough for values
# that were computed, or written with 15 digits, and short of data with 13 constant digits.
SOUND_SHARE = 47 / DOUBLE_BITS
DOUBLE_NOISE = 2.0**-47
# Below this the doubles are evenly spaced, so their noise shrinks no further.
SMALLEST_NORMAL = 2.0**-1022
VERDICT = "the last bits of the input decide this result"


def largest_noise(samples: Sequence[Sample]) -> float:
    """Return a bound on noise / value. A fast route that stays clear of it need never warn."""
    noise = DOUBLE_NOISE
    for sample in samples:
        if sample.bits is not None:
            noise = max(noise, 2.0 ** (-SOUND_SHARE * float(sample.bits.min())))
    return noise


def column_noise(samples: Sequence[Sample]) -> Matrix:
    """Return `largest_noise` for each column."""
    noise = np.full(samples[0].values.shape[1], DOUBLE_NOISE)
    for sample in samples:
        if sample.bits is not None:
            noise = np.maximum(noise, 2.0 ** (-SOUND_SHARE * sample.bits))
    return noise


def warn_of_noise(
    spread: fmpq_mat, samples: Sequence[Sample], weights: Sequence[float] = (1, 1)
) -> bool:
    """Warn, and return True, if the regular matrix `spread` is singular but for the noise.

    `spread` is the sum of the samples' covariance matrices times `weights`, or the covariance
    matrix of their differences.
    """
    if (fault := noise_fault(spread, samples, weights)) is None:
        return False
    where = f"in {' and '.join(sample.argument for sample in samples)}"
    warn(RoundingNoiseWarning(f"{VERDICT}: {where}, {fault}"))
    return True


def noise_fault(
    spread: fmpq_mat, samples: Sequence[Sample], weights: Sequence[float]
) -> str | None:
    """Return what `warn_of_noise` would blame, if anything."""
    with working_precision(FIRST_BITS):
        inverse = _inverse_diagonal(spread)
        # Looking for whole numbers takes another pass, which ordinary data is spared.
        for noise_of in _noise, _inexact_noise:
            noise = [arb(0)] * len(inverse)
            for sample, weight in zip(samples, weights, strict=False):
                sizes = map(arb, noise_of(sample).tolist())
                noise = [total + s * s * weight for total, s in zip(noise, sizes, strict=True)]
            if sum(a * b for a, b in zip(noise, inverse, strict=True)) < 1:
                return None
        return _fault(spread, inverse, noise, samples[0])


def warn_of_noisy_covariance(covariance: fmpq_mat, given: Sample) -> None:
    """Warn if a covariance matrix, itself an input, is singular but for its entries' noise."""
    with working_precision(FIRST_BITS):
        inverse, share = _inverse_diagonal(covariance), largest_noise([given])
        noise = [arb(covariance[j, j]) * share for j in range(len(inverse))]
        if sum(a * b for a, b in zip(noise, inverse, strict=True)) < 1:
            return
        fault = _fault(covariance, inverse, noise, given)
    warn(RoundingNoiseWarning(f"{VERDICT}: in {given.argument}, {fault}"))


def warn_of_equal_profiles(squares: fmpq, samples: Sequence[Sample], means: Sequence[fmpq]) -> None:
    """Warn if the rows' variances differ only by noise, as those of standardised rows do.

    `means` holds each sample's mean of them, and `squares` is their sum of squares about it.
    """
    noise = fmpq(0)
    for sample, mean in zip(samples, means, strict=True):
        rows, columns = sample.values.shape
        size = fmpq(*float(_inexact_noise(sample).max()).as_integer_ratio())
        # To first order, noise ν in each value moves a variance v by 2ν √(v / (columns − 1)).
        noise += 4 * size * size * mean * (rows - 1) / (columns - 1)
    if squares <= noise:
        warn(RoundingNoiseWarning(f"{VERDICT}: the rows' variances differ only by rounding"))


def warn_of_constant_rows(sample: Sample) -> None:
    """Warn if the rows differ, but by no more than the noise of the columns in which they do."""
    with np.errstate(over="ignore"):
        ranges = np.ptp(sample.values, axis=0)
    if ranges.any() and ranges.max() <= _inexact_noise(sample)[ranges > 0].max():
        warn(RoundingNoiseWarning(f"{VERDICT}: {sample.argument} varies only by rounding"))


@np.errstate(all="ignore")
def _noise(sample: Sample) -> Matrix:
    values, unit = sample.values, np.float64(1)
    squares = np.einsum("ij,ij->j", values, values)
    if not all(SMALLEST_NORMAL < square < math.inf for square in squares.tolist()):
        unit = np.maximum(np.abs(values).max(axis=0), SMALLEST_NORMAL)
        squares = np.maximum(np.square(values / unit).sum(axis=0), 1)
    share = DOUBLE_NOISE if sample.bits is None else 2.0 ** (-SOUND_SHARE * sample.bits)
    noise: Matrix = np.sqrt(squares / len(values)) * share * unit
    return noise


def _inexact_noise(sample: Sample) -> Matrix:
    """As `_noise`, but 0 for counts: whole numbers with bits to spare were not rounded."""
    values = sample.values
    limit = ALL_WHOLE if sample.bits is None else 2.0 ** (sample.bits - 1)
    counts = ((values == np.rint(values)) & (np.abs(values) < limit)).all(axis=0)
    return np.where(counts, 0.0, _noise(sample))


def _inverse_diagonal(matrix: fmpq_mat) -> list[arb]:
    size, bits = matrix.nrows(), FIRST_BITS
    while True:
        with working_precision(bits):
            inverse = arb_mat(matrix).inv(nonstop=True)
        diagonal = [inverse[j, j] for j in range(size)]
        if all(entry.is_finite() and entry.rel_accuracy_bits() > 8 for entry in diagonal):
            return diagonal
        bits *= 2


def _fault(spread: fmpq_mat, inverse: list[arb], noise: list[arb], sample: Sample) -> str:
    """Say which columns are constant or, failing that, collinear."""
    if len(inverse) == 1:
        return "the values tested vary only by rounding"
    columns = range(len(inverse))
    blamed, fault = [j for j in columns if arb(spread[j, j]) < 2 * noise[j]], "constant"
    if not blamed:
        inflation = [(inverse[j] * spread[j, j]).mid() for j in columns]
        least = max(inflation).sqrt() / 2
        blamed, fault = [j for j in columns if inflation[j] > least], "collinear"
    names = ", ".join(map(sample.label, blamed)) + ("" if sample.names else " (counted from 0)")
    subject = f"columns {names} are" if len(blamed) > 1 else f"column {names} is"
    return f"{subject} {fault} but for rounding"
