"""Holding results against the exact answer and the budget."""

import math

import numpy as np

from crosst2.bridges.outcome import Outcome
from crosst2.cases.case import Case, Values
from crosst2.compare.diagnosis import DEGREES, Diagnosis
from crosst2.compare.edges import is_extreme, looks_singular
from crosst2.compare.records import SOUND_VERDICTS, CaseRecord, Result
from crosst2.compare.ulp import ulp_distance
from crosst2.errors import InputError, NoAnswerError, PrecisionError
from crosst2.procedures.common.budget import Budget, Interval
from crosst2.procedures.common.procedure import Procedure

# A sound statistic this many ULP off has lost five digits, which is worth a remark.
REMARKABLE_ULPS = 10**5
PROBABILITIES = ("pvalue", "logpvalue")


class Judge:
    """Computes one case's exact answer and budget, and judges each outcome into `record`.

    A field with `digits` correct digits passes, whatever rounding explains.
    """

    def __init__(
        self, case: Case, procedure: Procedure, alpha: float, digits: float | None = None
    ) -> None:
        self.procedure, self.inputs, self.alpha = procedure, case.inputs, alpha
        exact: Values = {}
        budget, no_answer = Budget({}), None
        try:
            exact = procedure.oracle(**case.inputs)
        except NoAnswerError as error:
            no_answer = str(error)
        except (InputError, PrecisionError) as error:
            raise type(error)(f"case {case.id}: {error}") from error
        else:
            with np.errstate(all="ignore"):
                budget = procedure.budget(case.inputs, exact)
        self.diagnosis = Diagnosis(procedure, case.inputs, exact, budget)
        self.rounding = budget.ranges
        ranges = dict(budget.ranges)
        for name, value in exact.items() if digits is not None else ():
            close = Interval.around(value, 10.0 ** -(digits or 0))
            ranges[name] = close.hull(ranges.get(name, close))
        self.record = CaseRecord(
            case.id,
            case.procedure,
            exact,
            {name: span.within(procedure.possible(name)) for name, span in ranges.items()},
            budget.terms,
            no_answer,
            case.axis,
            case.level,
            case.describe_inputs(),
            case.note,
            case.printed,
        )

    def add(self, implementation: str, outcome: Outcome, again: Outcome | None = None) -> None:
        """Judge one implementation's outcome, and that of a second call if there was one."""
        compared = any(name in self.record.exact for name in outcome.values)
        if outcome.status == "skipped":
            self.record.skipped[implementation] = outcome.message
        elif compared or self.record.no_answer or outcome.status != "ok":
            with np.errstate(all="ignore"):
                result = self._judge(outcome)
                if again and self._differ(outcome, again):
                    result = self._unrepeatable(result, self._judge(again))
                result.advice = self._advice(result)
            result.seconds, result.changed_arguments = outcome.seconds, outcome.changed_arguments
            self.record.results[implementation] = result

    def _differ(self, one: Outcome, other: Outcome) -> bool:
        """Say whether two calls differ by more than two sound ones, in another order, could."""
        if {one.status, other.status} == {"ok", "error"}:
            return not (self.record.no_answer or self.record.leaves_no_digits)
        spans = {name: self.record.span(name) for name in self.record.exact}
        return any(
            abs(one.values[name] - other.values[name]) > span.high - span.low
            for name, span in spans.items()
            if name in one.values and name in other.values
            if not (span.holds(one.values[name]) and span.holds(other.values[name]))
        )

    def _unrepeatable(self, first: Result, second: Result) -> Result:
        worse = second if first.verdict in SOUND_VERDICTS else first
        worse.details = {"unrepeatable": "two calls on one input give different results"}
        return worse

    def _advice(self, result: Result) -> str | None:
        if result.verdict in (*SOUND_VERDICTS, "crashed") or "unrepeatable" in result.details:
            return None
        if self.record.no_answer:
            return "no-answer"
        if is_extreme(self.inputs):
            return "extreme-scale"
        loud = all(math.isnan(result.values[name]) for name in result.wrong)
        return "looks-singular" if loud and looks_singular(self.procedure, self.inputs) else None

    def _judge(self, outcome: Outcome) -> Result:
        if outcome.status == "crashed":
            return Result("crashed", message=outcome.message)
        if self.record.no_answer:
            return self._without_answer(outcome)
        if outcome.status == "error":
            return Result("refused", details=self.diagnosis.of_failure(), message=outcome.message)

        exact = self.record.exact
        values = {name: outcome.values[name] for name in exact if name in outcome.values}
        ulps = {
            name: ulp_distance(exact[name], value)
            for name, value in values.items()
            if not math.isnan(value)
        }
        off = [name for name in values if ulps.get(name) != 0]
        if not off:
            return Result("exact", values, ulps)
        wrong = tuple(name for name in off if not self.record.span(name).holds(values[name]))
        result = Result("beyond-budget" if wrong else "within-budget", values, ulps, wrong)
        if wrong:
            result.details = self._impossible(result) or self.diagnosis.of_result(values, wrong)
        elif any(
            abs(ulps[name]) > REMARKABLE_ULPS and span.holds(values[name])
            for name, span in self.rounding.items()
            if name in off and name not in PROBABILITIES
        ):
            result.details = {
                "ill-conditioned": "digits are lost, but no more than rounding explains"
            }
        if "pvalue" in ulps:
            p = values["pvalue"]
            result.changes_decision = (p <= self.alpha) != (exact["pvalue"] <= self.alpha)
            if own := self.diagnosis.own_tail(values):
                inherited = ulp_distance(exact["pvalue"], own.values["pvalue"])
                result.split = {"inherited": inherited, "tail": ulps["pvalue"] - inherited}
        return result

    def _impossible(self, result: Result) -> dict[str, str]:
        """Name the values that only their limits keep out of the budget."""
        spans = [(name, self.rounding.get(name)) for name in result.wrong]
        if not all(span and span.holds(result.values[name]) for name, span in spans):
            return {}
        return {"impossible-value": f"{result.wrong[0]} lies outside what it can be"}

    def _without_answer(self, outcome: Outcome) -> Result:
        answers = (value for name, value in outcome.values.items() if name not in DEGREES)
        if all(map(math.isnan, answers)):
            return Result("exact", outcome.values, message=outcome.message)
        details = {"undefined-accepted": f"there is no answer: {self.record.no_answer}"}
        return Result("beyond-budget", outcome.values, details=details)
