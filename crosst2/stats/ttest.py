"""Student's and Welch's t-tests, correctly rounded."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flint import arb, fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import InputError, SingularCovarianceError, TooFewRowsError
from crosst2.stats.inputs import (
    NanPolicy,
    Sample,
    null_row,
    one_sample,
    probability,
    require_choice,
    two_samples,
)
from crosst2.stats.last_bits import warn_of_noise
from crosst2.stats.moments import Summary, exact_entries, summarise
from crosst2.stats.quantiles import t_above
from crosst2.stats.results import SignificanceResult
from crosst2.stats.rounding import settle
from crosst2.stats.tails import t_tails

Alternative = Literal["two-sided", "less", "greater"]
ALTERNATIVES = ("two-sided", "less", "greater")


class ConfidenceInterval(NamedTuple):
    """The ends of an interval."""

    low: float
    high: float


class Estimate(NamedTuple):
    """A mean or a difference of means, its variance, and that variance's degrees of freedom."""

    value: fmpq
    variance: fmpq
    df: fmpq


@dataclass(frozen=True)
class TtestResult(SignificanceResult):
    """`statistic` is t. `estimate` is the mean, or the difference of means, that was tested."""

    df: float
    estimate: float
    standard_error: float
    alternative: str
    _exact: Estimate = field(repr=False, compare=False)

    def critical_value(self, alpha: float = 0.05) -> float:
        """Return the t beyond which the test rejects.

        It is positive for "two-sided", where it is compared with |t|, and lies in the lower tail
        for "less". The statistic is beyond it exactly when ``pvalue <= alpha``.
        """
        alpha = probability(alpha, "alpha")
        (critical,) = settle(lambda: [self._quantile(arb(alpha))])
        sign = -1 if self.alternative == "less" else 1
        observed = abs(self.statistic) if self.alternative == "two-sided" else sign * self.statistic
        # Rounding t and p apart can put them on different sides; the p-value decides.
        if self.pvalue <= alpha:
            return sign * min(critical, math.nextafter(observed, -math.inf))
        return sign * max(critical, math.nextafter(observed, math.inf))

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """Return the interval for `estimate`. A one-sided test's is open at one end."""
        level = probability(confidence_level, "confidence_level")

        def ends() -> list[arb]:
            margin = self._quantile(1 - arb(level)) * arb(self._exact.variance).sqrt()
            return [arb(self._exact.value) - margin, arb(self._exact.value) + margin]

        low, high = settle(ends)
        return ConfidenceInterval(
            -math.inf if self.alternative == "less" else low,
            math.inf if self.alternative == "greater" else high,
        )

    def _quantile(self, alpha: arb) -> arb:
        return t_above(alpha / 2 if self.alternative == "two-sided" else alpha, arb(self._exact.df))


def ttest_1samp(
    x: ArrayLike | Sample,
    popmean: float = 0.0,
    *,
    alternative: Alternative = "two-sided",
    nan_policy: NanPolicy = "raise",
) -> TtestResult:
    """Test whether the values `x` have the mean `popmean`.

    Parameters
    ----------
    x
        A vector, or a table of one column.
    alternative
        "less" and "greater" say on which side of `popmean` the mean is suspected to lie.
    nan_policy
        "omit" drops NaN.

    Raises
    ------
    NoAnswerError
        For data without variance, too few values, NaN or infinity.

    Examples
    --------
    >>> result = ttest_1samp([1, 2, 3, 4, 6], popmean=1)
    >>> round(result.statistic, 4), result.df, round(result.critical_value(0.05), 4)
    (2.5574, 4, 2.7764)
    """
    return _one_sample_result([one_sample(x, nan_policy)], popmean, alternative)


def ttest_rel(
    x: ArrayLike | Sample,
    y: ArrayLike | Sample,
    popmean: float = 0.0,
    *,
    alternative: Alternative = "two-sided",
    nan_policy: NanPolicy = "raise",
) -> TtestResult:
    """Test whether the paired differences x − y, which are not rounded, have the mean `popmean`.

    The arguments are as for `ttest_1samp`; "omit" drops whole pairs.

    >>> round(ttest_rel([2, 4, 4, 9, 8], [2, 3, 2, 6, 3]).statistic, 4)
    2.5574
    """
    return _one_sample_result(two_samples(x, y, nan_policy, paired=True), popmean, alternative)


def ttest_ind(
    x: ArrayLike | Sample,
    y: ArrayLike | Sample,
    *,
    equal_var: bool = True,
    alternative: Alternative = "two-sided",
    nan_policy: NanPolicy = "raise",
) -> TtestResult:
    """Test whether two independent samples have the same mean; Welch's test unless `equal_var`.

    The other arguments are as for `ttest_1samp`. "less" means that the mean of `x` is the lesser.

    >>> result = ttest_ind([1, 2, 3], [4, 6, 8], equal_var=False)
    >>> round(result.statistic, 4), round(result.df, 4)
    (-3.0984, 2.9412)
    """
    samples = two_samples(x, y, nan_policy)
    first, second = (summarise(_one_column(sample)) for sample in samples)
    if equal_var:
        result = t_result(pooled_estimate(first, second), alternative)
        warn_of_noise(first.scatter + second.scatter, samples, [first.rows - 1, second.rows - 1])
        return result
    one, other = mean_estimate(first), mean_estimate(second)
    variance = _positive(one.variance + other.variance)
    df = variance**2 / (one.variance**2 / one.df + other.variance**2 / other.df)
    result = t_result(Estimate(one.value - other.value, variance, df), alternative)
    warn_of_noise(fmpq_mat(1, 1, [variance]), samples, [1 / first.rows, 1 / second.rows])
    return result


def mean_estimate(summary: Summary) -> Estimate:
    """Estimate the mean of one column."""
    variance = summary.covariance[0, 0] / summary.rows
    return Estimate(summary.mean[0, 0], variance, fmpq(summary.rows - 1))


def pooled_estimate(first: Summary, second: Summary, column: int = 0) -> Estimate:
    """Estimate the difference of one column's means, with a pooled variance."""
    df = first.rows + second.rows - 2
    if df < 1:
        raise TooFewRowsError("too few rows: a pooled variance needs at least 3 in all")
    pooled = (first.scatter[column, column] + second.scatter[column, column]) / df
    variance = pooled * (fmpq(1, first.rows) + fmpq(1, second.rows))
    return Estimate(first.mean[column, 0] - second.mean[column, 0], variance, fmpq(df))


def t_result(estimate: Estimate, alternative: str, null: fmpq | int = 0) -> TtestResult:
    """Test `estimate` against `null`."""
    require_choice(alternative, "alternative", ALTERNATIVES)
    variance = _positive(estimate.variance)

    def fields() -> list[arb]:
        error, df = arb(variance).sqrt(), arb(estimate.df)
        t = arb(estimate.value - null) / error
        return [t, *t_tails(t, df, alternative).p_and_log(), df, arb(estimate.value), error]

    t, pvalue, logpvalue, df, value, error = settle(fields)
    degrees = int(df) if estimate.df.q == 1 else df
    return TtestResult(t, pvalue, logpvalue, degrees, value, error, alternative, estimate)


def _one_sample_result(samples: list[Sample], popmean: float, alternative: str) -> TtestResult:
    """Test one sample, or the differences of two."""
    summary = summarise(*map(_one_column, samples))
    null = exact_entries(null_row(popmean, *samples))[0, 0]
    result = t_result(mean_estimate(summary), alternative, null)
    warn_of_noise(summary.covariance, samples)
    return result


def _one_column(sample: Sample) -> Sample:
    if (columns := sample.values.shape[1]) != 1:
        raise InputError(f"a t-test takes one column, and {sample.argument} has {columns}")
    return sample


def _positive(variance: fmpq) -> fmpq:
    if variance == 0:
        raise SingularCovarianceError("the values tested have no variance: they are all the same")
    return variance
