"""Holding results against the exact answer and the budget."""

import math

import numpy as np

from crosst2.bridges.outcome import Outcome
from crosst2.cases.case import Case, Values
from crosst2.compare.diagnosis import DEGREES, Diagnosis
from crosst2.compare.records import CaseRecord, Result
from crosst2.compare.ulp import ulp_distance
from crosst2.errors import InputError, NoAnswerError, PrecisionError
from crosst2.procedures.common.budget import Budget
from crosst2.procedures.common.procedure import Procedure

# A sound statistic this many ULP off has lost five digits, which is worth a remark.
REMARKABLE_ULPS = 10**5
PROBABILITIES = ("pvalue", "logpvalue")


class Judge:
    """Computes one case's exact answer and budget, and judges each outcome into `record`."""

    def __init__(self, case: Case, procedure: Procedure, alpha: float) -> None:
        self.procedure, self.alpha = procedure, alpha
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
        self.record = CaseRecord(
            case.id,
            case.procedure,
            exact,
            budget.ranges,
            budget.terms,
            no_answer,
            case.axis,
            case.level,
            case.describe_inputs(),
            case.note,
            case.printed,
        )

    def add(self, implementation: str, outcome: Outcome) -> None:
        """Judge one implementation's outcome."""
        compared = any(name in self.record.exact for name in outcome.values)
        if outcome.status == "skipped":
            self.record.skipped[implementation] = outcome.message
        elif compared or self.record.no_answer or outcome.status != "ok":
            with np.errstate(all="ignore"):
                self.record.results[implementation] = self._judge(outcome)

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
            result.details = self.diagnosis.of_result(values, wrong)
        elif any(abs(ulps[name]) > REMARKABLE_ULPS for name in off if name not in PROBABILITIES):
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

    def _without_answer(self, outcome: Outcome) -> Result:
        answers = (value for name, value in outcome.values.items() if name not in DEGREES)
        if all(map(math.isnan, answers)):
            return Result("exact", outcome.values, message=outcome.message)
        details = {"undefined-accepted": f"there is no answer: {self.record.no_answer}"}
        return Result("beyond-budget", outcome.values, details=details)
