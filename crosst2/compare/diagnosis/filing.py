"""Filing each faulty result under the faults of its implementation.

A result's causes follow from its own case and from fixed easy inputs, never from the other cases of
the run. So a shard, a single table and `hunt` all name what a whole run would.
"""

import math
import sys
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from crosst2.bridges.outcome import Outcome
from crosst2.cases.sketches import Sketch
from crosst2.compare.causes import (
    GIVES_UP,
    IMPOSSIBLE,
    INEXACT_TAIL,
    OUT_OF_RANGE,
    POWERS_OVERFLOW,
    Fault,
)
from crosst2.compare.diagnosis.description import in_this_case, when_it_answers
from crosst2.compare.diagnosis.fitting import find_formula, fit, plain_formula
from crosst2.compare.diagnosis.formula import Account, Formula
from crosst2.compare.diagnosis.grain import CDF_ERROR
from crosst2.compare.diagnosis.remedies import Remedies
from crosst2.compare.diagnosis.subject import Call, Options, Seen, Subject, options_of
from crosst2.compare.diagnosis.tails import own_tail
from crosst2.compare.diagnosis.traits import Traits
from crosst2.compare.edges import is_extreme
from crosst2.compare.records import CaseRecord, Result
from crosst2.compare.trial import Trial
from crosst2.procedures.common.conditioning import as_columns

# A 0 for a probability above this is no matter of range.
UNDERFLOW_ZONE = 1e-4
LOG_NORMAL = math.log(sys.float_info.min)


class Diagnosis:
    """The faults of one implementation. `call` runs it, but only once a result is faulty."""

    def __init__(self, call: Call) -> None:
        self.call = call
        self._inquiries: dict[tuple[str, Options], Inquiry] = {}

    def explain(self, trial: Trial, record: CaseRecord, result: Result, outcome: Outcome) -> bool:
        """Give a faulty result its causes. Return whether one of them shows on easy data too."""
        inquiry = self._inquiry(trial, options_of(trial.procedure, trial.inputs))
        seen = Seen(trial, result.values)
        faults = inquiry.faults(seen, result.wrong, record)
        formula = inquiry.formula if inquiry.subject.easy else Formula()
        for fault in faults:
            is_vague = fault.cause == "unexplained" and inquiry.subject.options
            root = self._inquiry(trial, ()).like(fault) if is_vague else fault
            result.roots.setdefault(fault.cause, root.claim)
            if fault.cause != result.verdict:
                result.details.setdefault(fault.cause, in_this_case(fault, formula, seen, outcome))
        return bool({each.claim for each in faults} & {each.claim for each in formula.faults})

    def _inquiry(self, trial: Trial, options: Options) -> "Inquiry":
        if (key := (trial.procedure.id, options)) not in self._inquiries:
            self._inquiries[key] = Inquiry(Subject(self.call, trial.procedure, options))
        return self._inquiries[key]


class Inquiry:
    """What is known of one function, with one choice of options."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self._by_shape: dict[Sketch, Formula] = {}

    @cached_property
    def plain(self) -> Formula:
        """How coarse its results are."""
        return plain_formula(self.subject)

    @cached_property
    def traits(self) -> Traits:
        """Its habits."""
        return Traits(self.subject, self.plain.slack)

    @cached_property
    def formula(self) -> Formula:
        """What it computes on easy data."""
        return find_formula(self.subject, self.plain, self.traits)

    @cached_property
    def remedies(self) -> Remedies:
        """The experiments on its hard cases."""
        return Remedies(self.subject, self.formula, self.traits)

    def faults(self, seen: Seen, wrong: Sequence[str], record: CaseRecord) -> list[Fault]:
        """Return the faults behind an error, or behind the fields `wrong`."""
        if not self.subject.easy:
            return [self._fails_on_easy(seen)]
        if self.formula.noise and self.formula.noise.cause == "unrepeatable":
            return [self.formula.noise]
        if seen.has_failed:
            return self._of_failure(seen, record)
        return list(dict.fromkeys(self._of_numbers(seen, wrong, record)))

    def like(self, fault: Fault) -> Fault:
        """Return its own unexplained fault, which another choice of options shows as `fault`."""
        own = self.formula.faults if self.subject.easy else []
        return next((each for each in own if each.cause == fault.cause), fault)

    def _of_failure(self, seen: Seen, record: CaseRecord) -> list[Fault]:
        trial, formula = seen.trial, self.formula
        if record.leaves_no_digits and not is_extreme(trial.inputs):
            return [GIVES_UP._replace(evidence="rounding alone can leave no digit of this answer")]
        found, healed = self._experiments(seen, self.subject.fields)
        if found:
            return found
        if trial.procedure.overflows and trial.procedure.overflows(trial.inputs, trial.exact):
            return [POWERS_OVERFLOW]
        if record.leaves_no_digits:
            return [GIVES_UP._replace(evidence="rounding alone can leave no digit of this answer")]
        if formula.faults and (fault := self._spoils(seen, bool(healed))):
            return [fault]
        if len(self.subject.easy) < len(self.subject.tried):
            return [self._fails_on_easy(seen)]
        if not seen.values:
            return [Fault("refused", f"it raises an error until {healed}")] if healed else []
        return [self._unexplained(seen, self.subject.gauge, healed)]

    def _spoils(self, seen: Seen, has_healed: bool) -> Fault | None:
        """Return the fault of the formula that can account for a failure."""
        formula = self.formula
        if has_healed or seen.values:
            return formula.noise or formula.filed.get(self.subject.gauge)
        # With few rows, other degrees of freedom may be none at all.
        is_short = (
            min(value for name, value in {"df": 9.0, **seen.trial.point}.items() if "df" in name)
            < 3
        )
        faults = (each for each in formula.faults if each.cause == "degrees-of-freedom")
        return next(faults, None) if is_short else None

    def _of_numbers(self, seen: Seen, wrong: Sequence[str], record: CaseRecord) -> Iterator[Fault]:
        formula, is_tail = self.formula, self.subject.procedure.is_tail
        accounts = formula.accounts(seen)
        tails = {name: accounts[name] for name in wrong if is_tail(name) and name in accounts}
        # A wrong log p beside a wrong p needs no explanation of its own.
        if "pvalue" in tails and tails["pvalue"].how != "inherited":
            tails.pop("logpvalue", None)
        inherits = any(each.how == "inherited" for each in tails.values())
        heads = {
            name: account
            for name, account in accounts.items()
            if not is_tail(name) and (inherits or name in wrong)
        }
        found = list(self._of_fields(seen, heads))
        if OUT_OF_RANGE.claim in (each.claim for each in found):
            yield from found
            return
        yield from found
        if any(each.how in ("open", "filed") for each in heads.values()):
            # No new fault of the tail can be told from what a wrong statistic does to it.
            tails = {name: each for name, each in tails.items() if each.how != "open"}
        if inherits and not heads and formula.mistake:
            yield formula.mistake
        elif inherits and not heads:
            tails = {name: at if at.faults else Account("open") for name, at in tails.items()}
        yield from self._of_fields(seen, tails)
        for name in wrong:
            value, span = seen.values[name], record.span(name)
            share = max(span.width / (abs(record.exact[name]) or 1), 1e-9)
            for grain in formula.grains.get(name, ()) if name in formula.filed else ():
                if math.isfinite(value) and grain.slack(value) > share * abs(value):
                    yield grain.fault

    def _of_fields(self, seen: Seen, accounts: dict[str, Account]) -> Iterator[Fault]:
        """Explain fields of one stage: the statistics, or the tails."""
        formula = self.formula
        doubtful = [name for name, each in accounts.items() if each.how in ("open", "filed")]
        is_seen = {"t2", "statistic"} & seen.values.keys() or not self.subject.procedure.design
        tried = [
            name
            for name in doubtful
            if not (is_seen and self.subject.procedure.is_tail(name) and name in formula.filed)
        ]
        found, healed = self._experiments(seen, tried) if tried else ([], "")
        yield from found
        if any(each.cause == "overflow" for each in found):
            return
        for name, account in accounts.items():
            if account.how == "filed" and account.faults[0].cause == "tail-routine":
                yield self._underflow(seen, name) or account.faults[0]
            else:
                yield from account.faults
        left = [name for name in doubtful if accounts[name].how == "open"]
        if left and formula.mistake and any(name in formula.predicted(seen.trial) for name in left):
            yield formula.mistake
        elif left and not found:
            yield from self._last_resort(seen, left[0], healed)

    def _experiments(self, seen: Seen, fields: Collection[str]) -> tuple[list[Fault], str]:
        """Return the faults that experiments show, and the remedy that helped, if one did."""
        is_plain = (
            not is_extreme(seen.trial.inputs) and self.subject.gauge not in self.formula.filed
        )
        if is_plain and (fault := self.traits.unrepeatable([seen])):
            return [fault], ""
        helped = list(self.remedies.try_on(seen, fields))
        return [fault for _, fault in helped if fault], helped[-1][0] if helped else ""

    def _last_resort(self, seen: Seen, name: str, healed: str) -> Iterator[Fault]:
        trial, formula, procedure = seen.trial, self.formula, self.subject.procedure
        is_tail = procedure.is_tail(name)
        if is_tail and not healed and (fault := self._underflow(seen, name)):
            yield fault
        elif formula.noise:
            yield formula.noise
        elif procedure.overflows and procedure.overflows(trial.inputs, trial.exact) and not is_tail:
            yield POWERS_OVERFLOW
        elif branch := self._of_this_shape(seen, name):
            yield from branch
        elif is_tail and not healed and self.subject.shows_statistic:
            yield INEXACT_TAIL._replace(evidence=self._own_tail(seen, name))
        else:
            yield self._unexplained(seen, name, healed)

    def _underflow(self, seen: Seen, name: str) -> Fault | None:
        value, exact = seen.values[name], seen.trial.exact[name]
        if name == "logpvalue":
            is_lost = value == -math.inf or max(value, exact) < LOG_NORMAL < exact + 40
        else:
            is_lost = (
                exact < UNDERFLOW_ZONE
                if value == 0
                else max(exact, abs(value)) < sys.float_info.min
            )
        if name == "logpvalue" and exact > -0.5 and abs(value - exact) < CDF_ERROR:
            claim = "it takes log p from a p that is rounded near 1"
            return Fault("tail-cancellation", claim, f"log p is off by {abs(value - exact):.0e}")
        evidence = "on easy data it is right, and not a multiple of 2⁻⁵³ as 1 − cdf would be"
        return Fault("tail-underflow", "its far tail underflows", evidence) if is_lost else None

    def _of_this_shape(self, seen: Seen, name: str) -> list[Fault]:
        """Test for another formula at this number of rows or columns, on easy data of the shape."""
        inputs = seen.trial.inputs
        if self.subject.procedure.design in (None, "joint"):
            return []
        rows, columns = as_columns(inputs["x"]).shape
        sketch = Sketch(rows, len(inputs.get("y", inputs["x"])), columns, 2.2)
        if sketch not in self._by_shape:
            trials = self.subject.trials(sketch._replace(effect=at) for at in (2.2, -3.4, 1.3))
            alike = [each for each in self.subject.see(trials) if not each.has_failed]
            blank = Formula(self.formula.grains)
            self._by_shape[sketch] = fit(self.subject, blank, alike) if alike else blank
        formula = self._by_shape[sketch]
        account = formula.account(seen, name)
        faults = account.faults or (formula.mistake,) * (account.how == "inherited")
        return [
            each for each in faults if each and each.cause not in ("unexplained", "tail-routine")
        ]

    def _own_tail(self, seen: Seen, name: str) -> str:
        if self.subject.procedure.tail is None:
            return f"{name} is right on easy data"
        own = own_tail(seen.trial, self.formula.point(seen))[name].middle
        return f"the exact {name} at its own statistic is {own:.14g}"

    def _unexplained(self, seen: Seen, name: str, healed: str) -> Fault:
        value = seen.values.get(name, math.nan)
        if not seen.trial.procedure.possible(name).holds(value) and math.isfinite(value):
            return IMPOSSIBLE._replace(evidence=f"{name} cannot be {value!r}")
        ratio = value / (seen.trial.exact[name] or math.nan)
        size = f"{ratio:.17g} times the exact value" if math.isfinite(ratio) else repr(value)
        evidence = f"{name} goes wrong first, and is {size}{healed and '; it heals when '}{healed}"
        return Fault("unexplained", "it is right on easy data, and not on these", evidence)

    def _fails_on_easy(self, seen: Seen) -> Fault:
        cause = "unexplained" if seen.values else "refused"
        return Fault(cause, self._when_it_answers, "no numerical cause can be told")

    @cached_property
    def _when_it_answers(self) -> str:
        return when_it_answers(self.subject)
