"""Causes that one case cannot settle, but a function's results on several can."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from crosst2.compare.diagnosis import on_grid, zero_cause
from crosst2.compare.records import CaseRecord, Result

NOISES = frozenset(("single-precision", "one-pass-variance"))
# Noise does not give the same relative error, to 1%, in this many cases and most of the others.
SAME_ERROR_CASES = 3


def settle_causes(cases: Sequence[CaseRecord]) -> None:
    """Revise the causes in the light of all `cases`. Merging shards does so again."""
    _settle_zero_tails(cases)
    _settle_constant_factors(cases)


def _settle_zero_tails(cases: Sequence[CaseRecord]) -> None:
    """Tell 1 − cdf from underflow where a tail is 0, by what the same function does elsewhere.

    One small probability that is not a multiple of 2⁻⁵³ proves that it does not use 1 − cdf.
    """
    subtracts: dict[tuple[str, str], bool] = {}
    zeros = []
    for case in cases:
        for implementation, result in case.results.items():
            if (p := result.values.get("pvalue")) is None or case.no_answer:
                continue
            key = implementation, case.procedure
            if p == 0 and "pvalue" in result.wrong:
                zeros.append((key, case, result))
            if 0 < p < 0.25 and not on_grid(p):
                subtracts[key] = False
            elif "tail-cancellation" in result.details and "pvalue" in result.wrong:
                subtracts.setdefault(key, True)
    for key, case, result in zeros:
        named = {"tail-cancellation", "tail-underflow"}
        if key in subtracts and named & set(result.details):
            others = {cause: text for cause, text in result.details.items() if cause not in named}
            result.details = others | zero_cause("pvalue", case.exact["pvalue"], subtracts[key])


def _settle_constant_factors(cases: Sequence[CaseRecord]) -> None:
    """An error of the size of some noise is not that noise if it is the same in case after case."""
    suspects: dict[tuple[str, str], list[tuple[float, Result]]] = defaultdict(list)
    for case in cases:
        for implementation, result in case.results.items():
            if result.wrong and result.details.keys() & {*NOISES, "unexplained"}:
                name = result.wrong[0]
                if math.isfinite(error := result.values[name] / (case.exact[name] or math.nan) - 1):
                    suspects[implementation, case.procedure].append((error, result))
    for found in suspects.values():
        usual = median(error for error, _ in found)
        same = [pair for pair in found if math.isclose(pair[0], usual, rel_tol=0.01)]
        if len(same) < max(SAME_ERROR_CASES, len(found) / 2):
            continue
        for error, result in same:
            others = {cause: text for cause, text in result.details.items() if cause not in NOISES}
            detail = f"{result.wrong[0]} is off by {error:+.3g} of itself, as in other cases"
            result.details = others | {"unexplained": detail}
