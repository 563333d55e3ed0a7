"""Power, sample size and detectable effect for Hotelling's T² test."""

import math
import numbers
import struct
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np
from flint import arb, ctx, fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import InputError, NoAnswerError, NonFiniteError, TooFewRowsError
from crosst2.stats.inputs import as_doubles, probability, whole_number
from crosst2.stats.moments import exact_column
from crosst2.stats.noncentral import noncentral_f_tails
from crosst2.stats.quantiles import f_above
from crosst2.stats.rounding import settle

# No study has more subjects, and a double still counts them exactly.
LARGEST_SAMPLE = 10**15
# Two halves of a matrix that were computed apart differ by a few roundings.
SYMMETRY_TOLERANCE = 2.0**-48


@dataclass(frozen=True)
class PowerResult:
    """A design and its power. `n2` is the second group's size, or None for one sample.

    `effect_size` is the Mahalanobis length of the mean differences after multiplying them.
    """

    power: float
    beta: float
    effect_size: float
    df: tuple[int, int]
    n: int
    n2: int | None
    alpha: float
    multiplier: float


def hotelling_power(
    mean_diff: ArrayLike,
    cov: ArrayLike,
    n: int,
    alpha: float = 0.05,
    *,
    multiplier: float = 1.0,
    n2: int | None = None,
) -> PowerResult:
    """Return the power of the one-sample or paired test, or with `n2` of the two-sample test.

    Parameters
    ----------
    mean_diff
        The true means less the null ones, or the difference of the two groups' means.
    cov
        The covariance matrix, symmetric and positive definite.
    n, n2
        The number of subjects in each group.
    multiplier
        A factor K on `mean_diff`.

    Examples
    --------
    >>> hotelling_power([1.88, 1.88], [[56.78, 11.98], [11.98, 29.28]], 25).power
    0.33787157373609283
    """
    return Effect(mean_diff, cov).power(n, n2, alpha, multiplier)


def hotelling_sample_size(
    mean_diff: ArrayLike,
    cov: ArrayLike,
    power: float,
    alpha: float = 0.05,
    *,
    multiplier: float = 1.0,
    ratio: float | None = None,
) -> PowerResult:
    """Return the design with the smallest `n` that has at least `power`.

    With `ratio` it has two groups, the second of ratio × n subjects, rounded up.

    >>> hotelling_sample_size([1.88, 1.88], [[56.78, 11.98], [11.98, 29.28]], 0.9).n
    91
    """
    return Effect(mean_diff, cov).sample_size(power, ratio, alpha, multiplier)


def hotelling_multiplier(
    mean_diff: ArrayLike,
    cov: ArrayLike,
    n: int,
    power: float,
    alpha: float = 0.05,
    *,
    n2: int | None = None,
) -> PowerResult:
    """Return the design with the smallest `multiplier` of `mean_diff` that has at least `power`.

    >>> round(hotelling_multiplier([1.0], [[1.0]], 34, 0.8).multiplier, 4)
    0.495
    """
    return Effect(mean_diff, cov).multiplier(n, n2, power, alpha)


def second_group(n: int, ratio: float | None) -> int | None:
    """Return ratio × n, rounded up. The ratio counts as the decimal it was written as."""
    if ratio is None:
        return None
    if not (isinstance(ratio, numbers.Real) and 0 < ratio < math.inf):
        raise InputError(f"ratio must be a positive number, not {ratio!r}")
    return math.ceil(Fraction(ratio).limit_denominator(10**9) * n) or 1


class Effect:
    """Mean differences and their covariance matrix, reduced to an exact squared effect size."""

    def __init__(self, mean_diff: ArrayLike, cov: ArrayLike) -> None:
        means = np.atleast_1d(as_doubles(mean_diff, "mean_diff"))
        matrix = np.atleast_2d(as_doubles(cov, "cov"))
        self.columns = p = len(means)
        if means.ndim != 1 or p == 0:
            raise InputError("mean_diff must be a list of at least one number")
        if matrix.shape != (p, p):
            shape = " × ".join(map(str, matrix.shape))
            raise InputError(f"the lengths do not match: {p} mean differences, but cov is {shape}")
        if not (np.isfinite(means).all() and np.isfinite(matrix).all()):
            raise NonFiniteError("mean_diff or cov holds NaN or infinity")
        spread = np.sqrt(np.abs(matrix.diagonal()))
        if (
            skew := np.abs(matrix - matrix.T) > SYMMETRY_TOLERANCE * np.outer(spread, spread)
        ).any():
            i, j = np.argwhere(skew)[0] + 1
            raise NoAnswerError(
                f"cov is not symmetric: its entries ({i}, {j}) and ({j}, {i}) differ"
            )
        exact = fmpq_mat(p, p, exact_column(matrix.ravel()).entries())
        exact = (exact + exact.transpose()) / 2
        # A symmetric matrix's eigenvalues are all positive when these signs alternate (Descartes).
        if not all(term > 0 for term in (-exact).charpoly().coeffs()):
            raise NoAnswerError("cov is not positive definite, so it is no covariance matrix")
        column = exact_column(means)
        self.squared: fmpq = (column.transpose() * exact.solve(column))[0, 0]

    def power(self, n: int, n2: int | None, alpha: float, multiplier: float) -> PowerResult:
        """See `hotelling_power`."""
        n, alpha, p = whole_number(n, "n", 1), probability(alpha, "alpha"), self.columns
        n2 = None if n2 is None else whole_number(n2, "n2", 1)
        if not (isinstance(multiplier, numbers.Real) and math.isfinite(multiplier)):
            raise InputError(f"multiplier must be a finite number, not {multiplier!r}")
        if (df2 := self._df2(n, n2)) < 1:
            need = f"N must exceed {p}" if n2 is None else f"the groups' sum must exceed {p + 1}"
            raise TooFewRowsError(f"the sample is too small for {p} variables: {need}")
        squared = self.squared * fmpq(*float(multiplier).as_integer_ratio()) ** 2
        noncentrality = squared * (n if n2 is None else fmpq(n * n2, n + n2))

        def fields() -> list[arb] | None:
            if squared == 0:
                return [arb(alpha), 1 - arb(alpha), arb(0)]
            if not (critical := _critical_f(alpha, p, df2, ctx.prec)).is_finite():
                return None
            beta, power = noncentral_f_tails(critical, arb(p), arb(df2), arb(noncentrality))
            return [power, beta, arb(squared).sqrt()]

        power, beta, effect = settle(fields)
        return PowerResult(power, beta, effect, (p, df2), n, n2, alpha, float(multiplier))

    def sample_size(
        self, power: float, ratio: float | None, alpha: float, multiplier: float
    ) -> PowerResult:
        """See `hotelling_sample_size`."""
        target = probability(power, "power")

        def design(n: int) -> PowerResult:
            return self.power(n, second_group(n, ratio), alpha, multiplier)

        def enough(n: int) -> bool:
            return self._df2(n, second_group(n, ratio)) > 0 and design(n).power >= target

        if self.squared == 0 or multiplier == 0:
            self._require_reachable(target, probability(alpha, "alpha"), "sample size")
        high = 1
        while not enough(high):
            if high >= LARGEST_SAMPLE:
                raise NoAnswerError(
                    f"no sample size up to {LARGEST_SAMPLE:.0e} reaches power {target}: "
                    "the effect is too small"
                )
            high *= 2
        return design(_first(enough, high // 2 + 1, high))

    def multiplier(self, n: int, n2: int | None, power: float, alpha: float) -> PowerResult:
        """See `hotelling_multiplier`."""
        target = probability(power, "power")
        if (unaided := self.power(n, n2, alpha, 0.0)).power >= target:
            return unaided
        if self.squared == 0:
            self._require_reachable(target, alpha, "multiplier")
        high = min(1 / (self.power(n, n2, alpha, 1.0).effect_size * math.sqrt(n) or 1), 1e308)
        while self.power(n, n2, alpha, high).power < target:
            if (high := 2 * high) == math.inf:
                raise NoAnswerError(f"no finite multiplier reaches power {target}")

        # Positive doubles order as their bits do, so bisecting the bits finds the very smallest.
        def design(bits: int) -> PowerResult:
            return self.power(n, n2, alpha, struct.unpack("d", struct.pack("q", bits))[0])

        last = struct.unpack("q", struct.pack("d", high))[0]
        return design(_first(lambda bits: design(bits).power >= target, 0, last))

    def _df2(self, n: int, n2: int | None) -> int:
        return n - self.columns + (0 if n2 is None else n2 - 1)

    @staticmethod
    def _require_reachable(target: float, alpha: float, unknown: str) -> None:
        if target > alpha:
            raise NoAnswerError(
                f"no {unknown} reaches power {target}: with no effect, the power is always alpha"
            )


def _first(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Return the first integer from `low` at which `holds`, which it does at `high`."""
    return low + bisect_left(range(low, high), True, key=holds)


@lru_cache(maxsize=256)
def _critical_f(alpha: float, df1: int, df2: int, bits: int) -> arb:
    """`bits` is the current precision, and keeps the results for each apart."""
    return f_above(arb(alpha), arb(df1), arb(df2))
