"""Naming the cause of an error from the numbers alone."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import tee
from typing import NamedTuple

from crosst2.cases.case import Inputs, Values
from crosst2.errors import NoAnswerError, PrecisionError
from crosst2.procedures.common.budget import UNIT_ROUNDOFF, Budget, Interval, Lookalike
from crosst2.procedures.common.procedure import Procedure

Named = dict[str, str]
"""Causes, each with the evidence for it."""

DEGREES = ("df1", "df2")
# A cdf near 1 is itself a few roundings off before it is subtracted from 1.
CDF_ERROR = 64 * UNIT_ROUNDOFF
# A routine's own underflow sets in below this. A 0 for a larger p is taken for 1 − cdf, unless
# other cases show otherwise.
UNDERFLOW_ZONE = 1e-200
LOG_SMALLEST, LOG_NORMAL = -746.0, math.log(sys.float_info.min)
# Noise is sometimes this many times smaller than usual by luck.
LUCK = 1e4
# Relative errors are capped at 1, so one this large is never too small for a kind of noise.
GROSS_ERROR = 0.3
# Of mistakes that all fit this closely, the first listed is named.
CLOSE_FIT = 1e-9


class OwnTail(NamedTuple):
    """The exact tail at an implementation's own statistic and degrees of freedom."""

    values: Values
    spans: Mapping[str, Interval]


class Diagnosis:
    """Explains the results of one case. What it computes for one result serves the others."""

    def __init__(self, procedure: Procedure, inputs: Inputs, exact: Values, budget: Budget) -> None:
        self.procedure, self.inputs, self.exact, self.budget = procedure, inputs, exact, budget
        known = {**inputs, **exact}
        self._degrees: Values = {name: known[name] for name in DEGREES if name in known}
        self._unseen = iter(procedure.lookalikes(inputs, exact, budget))
        self._own_tails: dict[tuple[float, ...], OwnTail | None] = {}

    def own_tail(self, values: Values) -> OwnTail | None:
        """Return None if the statistic is not known, or has no tail."""
        if self.procedure.tail is None or "pvalue" not in self.exact:
            return None
        if (statistic := values.get("statistic", self.inputs.get("statistic"))) is None:
            return None
        point = {name: values.get(name, value) for name, value in self._degrees.items()}
        point["statistic"] = statistic
        if (key := tuple(point.values())) not in self._own_tails:
            self._own_tails[key] = self._tail_at(point, values)
        return self._own_tails[key]

    def of_failure(self) -> Named:
        """Explain an error, or NaN, on an input that has an answer."""
        found = next((each for each in self._lookalikes() if each.explains_failure), None)
        return {found.cause: found.detail} if found else {}

    def of_result(self, values: Values, wrong: Sequence[str]) -> Named:
        """Explain the fields `wrong`, which are beyond budget."""
        tails = [name for name in wrong if name in (*self.procedure.probabilities, "logpvalue")]
        others = [name for name in wrong if name not in tails]
        causes = self._of_statistics(values, others) if others else {}
        own = self.own_tail(values)
        if tails and (own or not others):
            causes |= self._of_tails(values, tails, own, only_fault=not others)
        return causes

    def _of_statistics(self, values: Values, wrong: Sequence[str]) -> Named:
        if not all(math.isfinite(values[name]) for name in wrong):
            return self.of_failure() or {"unexplained": "it is not a finite number"}
        statistics = [name for name in wrong if name not in DEGREES]
        if found := self._match(values, wrong, noise=bool(statistics)):
            return found
        causes = {}
        if statistics:
            ratio = values[statistics[0]] / (self.exact[statistics[0]] or math.nan)
            unknown = {"unexplained": f"{statistics[0]} is {ratio:.17g} times the exact value"}
            causes = self._match(values, statistics, noise=True) or unknown
        if len(statistics) < len(wrong):
            causes["degrees-of-freedom"] = self._degrees_detail(values)
        return causes

    def _of_tails(
        self, values: Values, wrong: Sequence[str], own: OwnTail | None, only_fault: bool
    ) -> Named:
        expected, ranges = self.exact, self.budget.ranges
        if own and self.procedure.tail:
            expected = own.values
            ranges = self.procedure.tail.ranges(self.inputs, own.values, own.spans)
        causes: Named = {}
        for name in wrong:
            span, value = ranges.get(name, Interval(expected[name], expected[name])), values[name]
            # A wrong log p beside a wrong p needs no explanation of its own.
            if span.holds(value) or (name == "logpvalue" and causes):
                continue
            causes |= (
                _rounding_fault(name, value, expected[name], span)
                or (self._match(values, [name], noise=own is None) if only_fault else {})
                or self._other_degrees(name, value, own)
                or (self.of_failure() if math.isnan(value) and not own else {})
                or (own and {"tail-routine": f"its own statistic gives {expected[name]!r}"})
                or {"unexplained": f"{name} matches no known mistake"}
            )
        return causes or ({"unexplained": "p is beyond budget"} if only_fault else {})

    def _match(self, values: Values, wrong: Sequence[str], noise: bool) -> Named:
        """Name the best fit: a mistake's own value, then overflow, then an envelope of noise."""
        error = max(_relative_error(values[name], self.exact[name]) for name in wrong)
        fits: list[tuple[tuple[int, float], Named]] = []
        if error < 1e-3 and all(_is_single(values[name]) for name in wrong):
            fits.append(((2, 0.0), {"single-precision": f"{wrong[0]} is a float32"}))
        # A mistake that explains a p-value must also agree with the statistic beside it.
        judged = [*wrong, *({"statistic"} & values.keys() if "pvalue" in wrong else ())]
        for each in self._lookalikes():
            if not all(_holds(each, name, values) for name in judged):
                continue
            named = {each.cause: each.detail}
            if each.typical is not None:
                if noise and each.typical > 0 and error > min(each.typical / LUCK, GROSS_ERROR):
                    fits.append(((3, abs(math.log(error / min(each.typical, 1.0)))), named))
            elif not each.is_point:
                fits.append(((1, 0.0), named))
            # A value whose range holds the exact one too explains nothing.
            elif not all(_holds(each, name, self.exact) for name in wrong):
                miss = max(_relative_error(sum(each.ranges[n]) / 2, values[n]) for n in wrong)
                fits.append(((0, max(miss, CLOSE_FIT)), named))
        return min(fits, key=lambda fit: fit[0])[1] if fits else {}

    def _other_degrees(self, name: str, value: float, own: OwnTail | None) -> Named:
        tail = self.procedure.tail
        point = own.values if own else self.exact
        if tail is None or name not in ("pvalue", "logpvalue") or "statistic" not in point:
            return {}
        spans = {} if own else {"statistic": self.budget.ranges["statistic"]}
        for degrees in _nearby_degrees(point):
            span = tail.at(self.inputs, {**point, **degrees}, spans).get(name)
            if span and span.holds(value):
                return {"degrees-of-freedom": self._degrees_detail(degrees)}
        return {}

    def _degrees_detail(self, used: Values) -> str:
        right = self._degrees
        theirs = ", ".join(f"{used.get(name, value):.10g}" for name, value in right.items())
        ours = ", ".join(f"{value:.10g}" for value in right.values())
        return f"it uses ({theirs}) degrees of freedom, not ({ours})"

    def _tail_at(self, point: dict[str, float], returned: Values) -> OwnTail | None:
        assert self.procedure.tail is not None
        # An estimated df that was not returned may have been anywhere in its range.
        ranges = self.budget.ranges
        spans = {name: ranges[name] for name in DEGREES if name in ranges and name not in returned}
        try:
            return OwnTail({**point, **self.procedure.tail.exact(self.inputs, point)}, spans)
        except (NoAnswerError, PrecisionError):
            return None

    def _lookalikes(self) -> Iterator[Lookalike]:
        self._unseen, replay = tee(self._unseen)
        return replay


def on_grid(probability: float) -> bool:
    """Say whether `probability` is a multiple of 2⁻⁵³, as 1 − cdf must be."""
    return (probability / UNIT_ROUNDOFF).is_integer()


def zero_cause(name: str, exact: float, cancellation: bool) -> Named:
    """Name the cause of a probability of 0."""
    cause = "tail-cancellation" if cancellation else "tail-underflow"
    return {cause: f"{name} is 0.0, not {exact!r}"}


def _rounding_fault(name: str, value: float, exact: float, span: Interval) -> Named:
    near = span.low - CDF_ERROR <= value <= span.high + CDF_ERROR
    if name == "logpvalue":
        if value == -math.inf or LOG_SMALLEST < min(value, exact) <= exact < LOG_NORMAL:
            return {"tail-underflow": f"log p is {value!r}, not {exact!r}"}
        if near and exact > -0.5:
            return {"tail-cancellation": "log p is the logarithm of a p that was rounded near 1"}
        return {}
    if value == 0 and near:
        return zero_cause(name, exact, exact > UNDERFLOW_ZONE)
    if near and on_grid(value):
        multiple = f"{value / UNIT_ROUNDOFF:.0f} × 2⁻⁵³"
        return {
            "tail-cancellation": f"{name} is {multiple}, not {exact / UNIT_ROUNDOFF:.3f} × 2⁻⁵³"
        }
    if max(exact, abs(value)) < sys.float_info.min:
        return {"tail-underflow": f"{name} has lost its digits among the subnormal numbers"}
    return {}


def _nearby_degrees(point: Values) -> Iterator[dict[str, float]]:
    right = {name: point[name] for name in DEGREES if name in point}
    first, last = right["df1"], list(right)[-1]
    for name, value in reversed(right.items()):
        steps = [1, 2, 3] + ([first - 1, first, first + 1] if name == "df2" else [])
        others = [value + sign * step for step in steps for sign in (-1, 1)]
        others += [math.floor(value), math.ceil(value), 2 * value, value / 2, 2 * value + 2]
        yield from ({**right, name: other} for other in dict.fromkeys(others) if value != other > 0)
    if last == "df2":
        yield {"df1": right["df2"], "df2": first}


def _holds(mistake: Lookalike, name: str, values: Values) -> bool:
    return name in mistake.ranges and mistake.ranges[name].holds(values[name])


def _relative_error(value: float, exact: float) -> float:
    error = abs(value - exact) / abs(exact) if exact else 1.0
    return max(error, UNIT_ROUNDOFF) if error < 1 else 1.0


def _is_single(value: float) -> bool:
    """Say whether `value` fits a float32, and is not just a round number such as 0.5."""
    fraction = math.frexp(value)[0]
    return (fraction * 2**24).is_integer() and not (fraction * 2**12).is_integer()
