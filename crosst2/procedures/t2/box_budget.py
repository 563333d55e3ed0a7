"""The error budget of Box's M, and where its determinants overflow."""

import math

import numpy as np

from crosst2.cases.case import Inputs, Values
from crosst2.procedures.common.budget import UNIT_ROUNDOFF, Budget, Interval
from crosst2.procedures.common.conditioning import (
    NO_DIGITS,
    Conditioning,
    as_columns,
    correlation_spectrum,
)
from crosst2.procedures.common.tail_budget import CHI2_TAIL

FIELDS = ("statistic", "df1", "pvalue", "logpvalue")
# exp() of more than this is not a normal double.
LOG_RANGE = 708.0


def budget(inputs: Inputs, exact: Values) -> Budget:
    """Return what rounding may do. M is a difference of logarithms, so its error is absolute."""
    case = Conditioning.of(inputs, "pooled")
    error = _error(case)
    span = Interval.around(exact["statistic"], 8 * UNIT_ROUNDOFF, error)
    ranges = CHI2_TAIL.extend(inputs, exact, {"statistic": span})
    return Budget(ranges, {"condition": case.condition, "absolute": error})


def correction(inputs: Inputs) -> float:
    """Return Box's factor, which takes M to a chi-square statistic."""
    first, second, p = len(inputs["x"]) - 1, len(inputs["y"]) - 1, as_columns(inputs["x"]).shape[1]
    sizes = 1 / first + 1 / second - 1 / (first + second)
    return float(1 - sizes * (2 * p * p + 3 * p - 1) / (6 * p + 6))


def overflows(inputs: Inputs, exact: Values) -> bool:
    """Say whether the product of (det Sᵢ / det S) ** (νᵢ / 2), or a factor, leaves the doubles."""
    case = Conditioning.of(inputs, "pooled")
    apart = abs(_log_determinant(case, 0) - _log_determinant(case, 1))
    least_power = min(group.rows - 1 for group in case.groups) * apart / 2
    return max(exact["statistic"] / correction(inputs) / 2, least_power) > LOG_RANGE


def _error(case: Conditioning) -> float:
    total = 0.0
    for index, group in enumerate(case.groups):
        least, condition = correlation_spectrum(group.covariance)
        step = case.growth * UNIT_ROUNDOFF
        offset = float((group.size**2 / group.covariance.diagonal()).sum()) / least
        change = 2 * step * max(condition, case.condition) + 2 * step * step * offset
        if not change < NO_DIGITS:
            return math.inf
        logarithm = 4 * UNIT_ROUNDOFF * _log_determinant(case, index, absolute=True)
        # Each group's error enters through its own determinant and through the pooled one.
        total += 2 * (group.rows - 1) * (change * math.sqrt(len(case.unit)) + logarithm)
    return total


def _log_determinant(case: Conditioning, index: int, absolute: bool = False) -> float:
    """Return log det S of a group; if `absolute`, a bound on the terms that sum to it."""
    covariance = case.groups[index].covariance
    scaled, units = np.linalg.slogdet(covariance).logabsdet, 2 * np.log(case.unit)
    return float(abs(scaled) + np.abs(units).sum() if absolute else scaled + units.sum())
