"""Why a function raised an error, or returned no finite number, on an input with an answer."""

from crosst2.compare.causes import GIVES_UP, POWERS_OVERFLOW, Fault
from crosst2.compare.diagnosis.inquiry import Inquiry
from crosst2.compare.diagnosis.leftovers import unexplained
from crosst2.compare.diagnosis.subject import Seen
from crosst2.compare.edges import is_extreme
from crosst2.compare.trial import DEGREES

NO_DIGITS = GIVES_UP._replace(evidence="rounding alone can leave no digit of this answer")
# With no more degrees of freedom than this, a slip in counting them can leave none.
FEW_DEGREES = 2


def of_failure(inquiry: Inquiry, seen: Seen) -> list[Fault]:
    """Return the faults behind a failure. The function has answered on some easy input."""
    trial, subject, formula = seen.trial, inquiry.subject, inquiry.formula
    if trial.leaves_no_digits and not is_extreme(trial.inputs):
        return [NO_DIGITS]
    found, healed = inquiry.experiments(seen, subject.fields)
    if found:
        return found
    if trial.overflows:
        return [POWERS_OVERFLOW]
    if trial.leaves_no_digits:
        return [NO_DIGITS]
    if (healed or seen.values) and (fault := formula.noise or formula.filed.get(subject.gauge)):
        return [fault]
    miscounts = [each for each in formula.faults if each.cause == "degrees-of-freedom"]
    degrees = [value for name, value in trial.point.items() if name in DEGREES]
    if miscounts and degrees and degrees[-1] <= FEW_DEGREES:
        return miscounts[:1]
    if len(subject.easy) < len(subject.tried):
        return [on_easy_data_too(inquiry, seen)]
    if seen.values:
        return [unexplained(seen, subject.gauge, healed)]
    return [Fault("refused", f"it raises an error until {healed}")] if healed else []


def on_easy_data_too(inquiry: Inquiry, seen: Seen) -> Fault:
    """Return the fault of a function that also fails on easy data, so for no numerical cause."""
    cause = "unexplained" if seen.values else "refused"
    return Fault(cause, inquiry.when_it_answers, "no numerical cause can be told")
