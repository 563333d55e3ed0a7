"""What a t-test rests on, exactly: an estimate, its variance and their degrees of freedom."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from flint import fmpq, fmpq_mat

from crosst2.errors import SingularCovarianceError, TooFewRowsError
from crosst2.stats.inputs import Sample
from crosst2.stats.moments import Summary, summarise

Design = Literal["one-sample", "paired", "pooled", "welch"]


class Estimate(NamedTuple):
    """A mean or a difference of means, its variance, and that variance's degrees of freedom."""

    value: fmpq
    variance: fmpq
    df: fmpq


def exact_estimate(design: Design, samples: Sequence[Sample]) -> Estimate:
    """Estimate the mean, or the difference of means, of samples of one column."""
    if design in ("one-sample", "paired"):
        return _varying(_mean_estimate(summarise(*samples)))
    first, second = map(summarise, samples)
    if design == "pooled":
        return _varying(pooled_estimate(first, second))
    one, other = _mean_estimate(first), _mean_estimate(second)
    total = _varying(Estimate(one.value - other.value, one.variance + other.variance, fmpq(0)))
    shares = one.variance**2 / one.df + other.variance**2 / other.df
    return total._replace(df=total.variance**2 / shares)


def pooled_estimate(first: Summary, second: Summary, column: int = 0) -> Estimate:
    """Estimate the difference of one column's means, with a pooled variance."""
    df = first.rows + second.rows - 2
    if df < 1:
        raise TooFewRowsError("too few rows: a pooled variance needs at least 3 in all")
    pooled = (first.scatter[column, column] + second.scatter[column, column]) / df
    variance = pooled * (fmpq(1, first.rows) + fmpq(1, second.rows))
    return Estimate(first.mean[column, 0] - second.mean[column, 0], variance, fmpq(df))


def noise_terms(
    design: Design, samples: Sequence[Sample], estimate: Estimate
) -> tuple[fmpq_mat, Sequence[Sample], list[float]]:
    """Return the arguments of `warn_of_noise`: the variance, and each sample's weight in it."""
    rows = [len(sample.values) for sample in samples]
    weights = [1 / n for n in rows]
    if design == "pooled":
        weights = [(n - 1) / (sum(rows) - 2) * sum(weights) for n in rows]
    return fmpq_mat(1, 1, [estimate.variance]), samples, weights


def _mean_estimate(summary: Summary) -> Estimate:
    variance = summary.covariance[0, 0] / summary.rows
    return Estimate(summary.mean[0, 0], variance, fmpq(summary.rows - 1))


def _varying(estimate: Estimate) -> Estimate:
    if estimate.variance == 0:
        raise SingularCovarianceError("the values tested have no variance: they are all the same")
    return estimate
