"""Box's M test of two covariance matrices, from its definition."""

from flint import arb, fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import TooFewRowsError
from crosst2.oracle.certified import Exact, certify
from crosst2.oracle.distributions import chi2_tails, pvalue_fields
from crosst2.oracle.moments import Moments, finite_matrix, singularity


def box_m(x: ArrayLike, y: ArrayLike) -> dict[str, float]:
    """Return the corrected chi-square, its degrees of freedom and its tail."""
    (rows1, p), (rows2, width) = finite_matrix(x).shape, finite_matrix(y).shape
    nu1, nu2 = rows1 - 1, rows2 - 1
    if p == width and min(nu1, nu2) < p:
        raise TooFewRowsError(f"each group needs more rows than its {p} columns")
    first, second = Moments.of_groups(x, y)
    det1, det2 = _determinant(first.covariance), _determinant(second.covariance)
    pooled = _determinant((first.scatter + second.scatter) / (nu1 + nu2))
    reciprocals = fmpq(1, nu1) + fmpq(1, nu2) - fmpq(1, nu1 + nu2)
    correction = 1 - reciprocals * fmpq(2 * p * p + 3 * p - 1, 6 * (p + 1))
    df = p * (p + 1) // 2

    def fields() -> dict[str, Exact]:
        m = nu1 * arb(pooled / det1).log() + nu2 * arb(pooled / det2).log()
        statistic = m * correction
        return {"statistic": statistic, "df1": df, **pvalue_fields(chi2_tails(statistic, df))}

    return certify(fields)


def _determinant(covariance: fmpq_mat) -> fmpq:
    determinant = covariance.det()
    if determinant == 0:
        raise singularity(covariance)
    return determinant
