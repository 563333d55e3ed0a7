"""The F-test of equal profile variances, from its definition."""

from flint import fmpq
from numpy.typing import ArrayLike

from crosst2.errors import InputError, NoAnswerError, SingularCovarianceError, TooFewRowsError
from crosst2.oracle.certified import certify
from crosst2.oracle.distributions import f_tails, pvalue_fields
from crosst2.oracle.moments import as_rationals


def profile_variance(x: ArrayLike, y: ArrayLike) -> dict[str, float]:
    """Compare each row's variance across the columns between two groups, by a one-way F."""
    first, second = as_rationals(x), as_rationals(y)
    if first.ncols() != second.ncols():
        raise InputError(f"x has {first.ncols()} columns but y has {second.ncols()}")
    if first.ncols() < 2:
        raise NoAnswerError("a profile needs at least 2 columns")
    groups = [
        [_squares(row) / (len(row) - 1) for row in matrix.tolist()] for matrix in (first, second)
    ]
    df2 = len(groups[0]) + len(groups[1]) - 2
    if df2 < 1:
        raise TooFewRowsError("a one-way F needs at least 3 rows")
    within = _squares(groups[0]) + _squares(groups[1])
    if within == 0:
        raise SingularCovarianceError("the profile variances do not vary within the groups")
    f = (_squares(groups[0] + groups[1]) - within) / (within / df2)
    exact = {"statistic": f, "df1": fmpq(1), "df2": fmpq(df2)}
    return certify(lambda: {**exact, **pvalue_fields(f_tails(f, 1, df2))})


def _squares(values: list[fmpq]) -> fmpq:
    """Return the sum of squared deviations from the mean."""
    mean = sum(values, fmpq(0)) / len(values)
    return sum(((value - mean) ** 2 for value in values), fmpq(0))
