"""The error budget of Box's M, and what known mistakes would return."""

import math
from collections.abc import Iterator

import numpy as np

from crosst2.cases.case import Inputs, Values
from crosst2.procedures.common.budget import UNIT_ROUNDOFF, Budget, Interval, Lookalike
from crosst2.procedures.common.conditioning import (
    NO_DIGITS,
    SINGLE_DETAIL,
    SINGLE_ROUNDOFF,
    Conditioning,
    correlation_spectrum,
)
from crosst2.procedures.common.tail_budget import ANYTHING, CHI2_TAIL

FIELDS = ("statistic", "df1", "pvalue", "logpvalue")
# exp() of more than this is not a normal double.
LOG_RANGE = 708.0


def budget(inputs: Inputs, exact: Values) -> Budget:
    """Return what rounding may do. M is a difference of logarithms, so its error is absolute."""
    case = Conditioning.of(inputs, "pooled")
    error = _error(case, UNIT_ROUNDOFF)
    return Budget(_ranges(inputs, exact, error), {"condition": case.condition, "absolute": error})


def lookalikes(inputs: Inputs, exact: Values, budget: Budget) -> Iterator[Lookalike]:
    """Yield the known mistakes, most specific first."""
    case, statistic = Conditioning.of(inputs, "pooled"), exact["statistic"]
    nus, p = [group.rows - 1 for group in case.groups], len(case.unit)
    correction = 1 - (1 / nus[0] + 1 / nus[1] - 1 / sum(nus)) * (2 * p * p + 3 * p - 1) / (
        6 * p + 6
    )
    error = budget.terms["absolute"]
    if math.isfinite(error):
        plain = {"statistic": statistic / correction, "df1": exact["df1"]}
        span = {"statistic": Interval.around(plain["statistic"], absolute=error / correction)}
        detail = "it is M without Box's correction"
        yield Lookalike("statistic-scaling", detail, CHI2_TAIL.at(inputs, plain, span))
    else:
        detail = "rounding alone can make a covariance matrix singular"
        yield Lookalike("ill-conditioned", detail, explains_failure=True)

    # The product of (det Sᵢ / det S) ** (νᵢ / 2) is exp(−M / 2), and its factors may be larger.
    logs = [_log_determinant(case, index) for index in (0, 1)]
    powers = [nu * abs(logs[0] - logs[1]) / 2 for nu in nus]
    if max(statistic / correction / 2, *map(abs, logs), min(powers)) > LOG_RANGE:
        detail = "the determinants, or their powers, lie outside the range of a double"
        yield Lookalike("overflow", detail, dict.fromkeys(FIELDS, ANYTHING), True)
    yield from case.failures(FIELDS)
    size = statistic or 1.0
    if case.is_offset():
        noise = case.one_pass_error() * sum(nus)
        ranges = _ranges(inputs, exact, error + 8 * case.growth * noise)
        detail = "the error is of the size that Σx² − (Σx)²/n leaves"
        fails = case.growth * case.one_pass_error() > NO_DIGITS
        yield Lookalike("one-pass-variance", detail, ranges, fails, min(1.0, noise / size))
    single = _error(case, SINGLE_ROUNDOFF)
    typical = min(1.0, single / size / 100)
    yield Lookalike(
        "single-precision", SINGLE_DETAIL, _ranges(inputs, exact, single), False, typical
    )


def _error(case: Conditioning, roundoff: float) -> float:
    total = 0.0
    for index, group in enumerate(case.groups):
        least, condition = correlation_spectrum(group.covariance)
        step = case.growth * roundoff
        offset = float((group.size**2 / group.covariance.diagonal()).sum()) / least
        change = 2 * step * max(condition, case.condition) + 2 * step * step * offset
        if not change < NO_DIGITS:
            return math.inf
        logarithm = 4 * roundoff * _log_determinant(case, index, absolute=True)
        # Each group's error enters through its own determinant and through the pooled one.
        total += 2 * (group.rows - 1) * (change * math.sqrt(len(case.unit)) + logarithm)
    return total


def _log_determinant(case: Conditioning, index: int, absolute: bool = False) -> float:
    """Return log det S of a group; if `absolute`, a bound on the terms that sum to it."""
    covariance = case.groups[index].covariance
    scaled, units = np.linalg.slogdet(covariance).logabsdet, 2 * np.log(case.unit)
    return float(abs(scaled) + np.abs(units).sum() if absolute else scaled + units.sum())


def _ranges(inputs: Inputs, exact: Values, error: float) -> dict[str, Interval]:
    span = Interval.around(exact["statistic"], 8 * UNIT_ROUNDOFF, error)
    return CHI2_TAIL.extend(inputs, exact, {"statistic": span})
