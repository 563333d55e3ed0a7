"""Student's and Welch's t-tests from their definitions. The square of t is rational."""

from flint import arb, fmpq
from numpy.typing import ArrayLike

from crosst2.errors import InputError, SingularCovarianceError, TooFewRowsError
from crosst2.oracle.certified import Exact, certify
from crosst2.oracle.distributions import pvalue_fields, t_tails
from crosst2.oracle.moments import Moments


def ttest_1samp(x: ArrayLike, popmean: float, alternative: str = "two-sided") -> dict[str, float]:
    """Test the mean of one sample."""
    return _one_sample(Moments.of(x), popmean, alternative)


def ttest_rel(x: ArrayLike, y: ArrayLike, alternative: str = "two-sided") -> dict[str, float]:
    """Test the mean of paired differences."""
    return _one_sample(Moments.of_differences(x, y), 0.0, alternative)


def ttest_ind(x: ArrayLike, y: ArrayLike, alternative: str = "two-sided") -> dict[str, float]:
    """Test two samples that share a variance."""
    first, second = map(_one_column, Moments.of_groups(x, y))
    df = first.rows + second.rows - 2
    if df < 1:
        raise TooFewRowsError("a pooled variance needs at least 3 rows")
    pooled = (first.scatter + second.scatter)[0, 0] / df
    variance = _positive(pooled * (fmpq(1, first.rows) + fmpq(1, second.rows)))
    return _refer_to_t((first.mean - second.mean)[0, 0], variance, fmpq(df), alternative)


def ttest_welch(x: ArrayLike, y: ArrayLike, alternative: str = "two-sided") -> dict[str, float]:
    """Test two samples with Welch's degrees of freedom."""
    first, second = map(_one_column, Moments.of_groups(x, y))
    v1, v2 = first.covariance[0, 0] / first.rows, second.covariance[0, 0] / second.rows
    variance = _positive(v1 + v2)
    df = variance**2 / (v1**2 / (first.rows - 1) + v2**2 / (second.rows - 1))
    return _refer_to_t((first.mean - second.mean)[0, 0], variance, df, alternative)


def _one_sample(sample: Moments, popmean: float, alternative: str) -> dict[str, float]:
    difference = _one_column(sample).mean_minus(popmean)[0, 0]
    variance = _positive(sample.covariance[0, 0] / sample.rows)
    return _refer_to_t(difference, variance, fmpq(sample.rows - 1), alternative)


def _refer_to_t(difference: fmpq, variance: fmpq, df: fmpq, alternative: str) -> dict[str, float]:
    def fields() -> dict[str, Exact]:
        tails = t_tails(difference**2 / variance, difference > 0, df, alternative)
        t = arb(difference) / arb(variance).sqrt()
        return {"statistic": t, "df1": df, **pvalue_fields(tails)}

    return certify(fields)


def _one_column(sample: Moments) -> Moments:
    if sample.columns != 1:
        raise InputError(f"a t-test takes one column, not {sample.columns}")
    return sample


def _positive(variance: fmpq) -> fmpq:
    if variance == 0:
        raise SingularCovarianceError("the data have no variance")
    return variance
