"""Hotelling's T² tests from their definitions. All but the tail is rational."""

from collections.abc import Callable

from flint import fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import NoAnswerError, TooFewRowsError
from crosst2.oracle.certified import certify, nearest
from crosst2.oracle.distributions import f_tails, pvalue_fields
from crosst2.oracle.moments import Moments, paired_matrices, require_rows, solve

Share = Callable[[fmpq_mat, fmpq_mat, fmpq_mat], fmpq]
"""A group's weight in 1/ν = Σ share / (nᵢ − 1), from its Vᵢ, their sum V, and V⁻¹d."""


def hotelling_1samp(x: ArrayLike, popmean: ArrayLike | None = None) -> dict[str, float]:
    """Test the mean of one sample."""
    require_rows(x)
    return _one_sample(Moments.of(x), popmean)


def hotelling_rel(x: ArrayLike, y: ArrayLike, popmean: ArrayLike | None = None) -> dict[str, float]:
    """Test the mean of paired differences."""
    require_rows(paired_matrices(x, y)[0])
    return _one_sample(Moments.of_differences(x, y), popmean)


def hotelling_ind(x: ArrayLike, y: ArrayLike) -> dict[str, float]:
    """Test two samples that share a covariance matrix."""
    require_rows(x, y)
    first, second = Moments.of_groups(x, y)
    nu = first.rows + second.rows - 2
    pooled = (first.scatter + second.scatter) / nu
    spread = pooled * (fmpq(1, first.rows) + fmpq(1, second.rows))
    difference = first.mean - second.mean
    return _refer_to_f(_dot(difference, solve(spread, difference)), first.columns, fmpq(nu))


def hotelling_yao(x: ArrayLike, y: ArrayLike) -> dict[str, float]:
    """Test two samples with Yao's degrees of freedom."""

    def share(part: fmpq_mat, total: fmpq_mat, weights: fmpq_mat) -> fmpq:
        t2 = _dot(weights, total * weights)
        if t2 == 0:
            raise NoAnswerError("Yao's degrees of freedom are 0/0 when the means are equal")
        return (_dot(weights, part * weights) / t2) ** 2

    return _unequal_covariances(x, y, share)


def hotelling_nvm(x: ArrayLike, y: ArrayLike) -> dict[str, float]:
    """Test two samples with Nel and van der Merwe's degrees of freedom."""
    return _unequal_covariances(x, y, lambda part, total, _: _traces(part) / _traces(total))


def hotelling_ky(x: ArrayLike, y: ArrayLike) -> dict[str, float]:
    """Test two samples with Krishnamoorthy and Yu's degrees of freedom."""

    def share(part: fmpq_mat, total: fmpq_mat, _: fmpq_mat) -> fmpq:
        p = total.nrows()
        return _traces(solve(total, part)) / (p * (p + 1))

    return _unequal_covariances(x, y, share)


def _one_sample(sample: Moments, popmean: ArrayLike | None) -> dict[str, float]:
    difference = sample.mean_minus(popmean)
    t2 = _dot(difference, solve(sample.covariance / sample.rows, difference))
    return _refer_to_f(t2, sample.columns, fmpq(sample.rows - 1))


def _unequal_covariances(x: ArrayLike, y: ArrayLike, share: Share) -> dict[str, float]:
    require_rows(x, y)
    first, second = Moments.of_groups(x, y)
    v1, v2 = first.covariance / first.rows, second.covariance / second.rows
    difference = first.mean - second.mean
    weights = solve(v1 + v2, difference)
    nu = 1 / (
        share(v1, v1 + v2, weights) / (first.rows - 1)
        + share(v2, v1 + v2, weights) / (second.rows - 1)
    )
    return _refer_to_f(_dot(difference, weights), first.columns, nu)


def _refer_to_f(t2: fmpq, p: int, nu: fmpq) -> dict[str, float]:
    df2 = nu - p + 1
    if nearest(df2) <= 0:
        raise TooFewRowsError(f"too few rows for {p} columns: no degrees of freedom are left")
    f = t2 * df2 / (nu * p)
    exact = {"t2": t2, "statistic": f, "df1": fmpq(p), "df2": df2}
    return certify(lambda: {**exact, **pvalue_fields(f_tails(f, p, df2))})


def _dot(left: fmpq_mat, right: fmpq_mat) -> fmpq:
    return (left.transpose() * right)[0, 0]


def _traces(matrix: fmpq_mat) -> fmpq:
    """Return tr(M²) + (tr M)²."""

    def trace(square: fmpq_mat) -> fmpq:
        return sum((square[i, i] for i in range(square.nrows())), fmpq(0))

    return trace(matrix * matrix) + trace(matrix) ** 2
