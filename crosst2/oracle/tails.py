"""Correctly rounded upper tails at a statistic given as a double."""

import math

from flint import fmpq

from crosst2.errors import NoAnswerError, NonFiniteError
from crosst2.oracle.certified import certify, rational
from crosst2.oracle.distributions import chi2_tails, f_tails, pvalue_fields, t_tails


def f_tail(statistic: float, df1: float, df2: float) -> dict[str, float]:
    """Return p and log p for Fisher's F."""
    arguments = exact_arguments(statistic, df1, df2)
    return certify(lambda: pvalue_fields(f_tails(*arguments)))


def t_tail(statistic: float, df1: float, alternative: str = "greater") -> dict[str, float]:
    """Return p and log p for Student's t."""
    t, df = exact_arguments(statistic, df1)
    return certify(lambda: pvalue_fields(t_tails(t * t, t > 0, df, alternative)))


def chi2_tail(statistic: float, df1: float) -> dict[str, float]:
    """Return p and log p for chi-square."""
    arguments = exact_arguments(statistic, df1)
    return certify(lambda: pvalue_fields(chi2_tails(*arguments)))


def exact_arguments(statistic: float, *degrees: float) -> list[fmpq]:
    """Return a statistic and its degrees of freedom as rationals."""
    if not all(map(math.isfinite, (statistic, *degrees))):
        raise NonFiniteError("the statistic or its degrees of freedom are NaN or infinite")
    if min(degrees) <= 0:
        raise NoAnswerError("degrees of freedom must be positive")
    return [rational(value) for value in (statistic, *degrees)]
