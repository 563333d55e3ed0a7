"""Naming the fault of a probability that does not follow from the function's own statistic."""

import math
from collections.abc import Sequence

from crosst2.compare.causes import INEXACT_TAIL, Fault
from crosst2.compare.diagnosis.formula import Formula
from crosst2.compare.diagnosis.subject import FEWEST_MATCHES, Seen, Subject, change
from crosst2.compare.diagnosis.variants import Point, Variant, own_tail, variants, whole_degrees

# An approximation of the right tail is off by less than these; another formula, by more.
RELATIVE, ABSOLUTE = 1e-3, 1e-6


def of_tail(subject: Subject, formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    """Name the fault of a tail on the easy inputs `wrong`, given those of the fields before it."""
    procedure, trial = subject.procedure, wrong[0].trial
    if fault := next((at for other, at in formula.filed.items() if procedure.is_tail(other)), None):
        return fault
    # Beside a right p, a wrong log p is no other formula.
    is_first = name != "logpvalue" or "pvalue" not in subject.fields
    can_fit = procedure.tail and is_first and len(wrong) >= FEWEST_MATCHES
    if can_fit and (fault := _of_variants(formula, wrong, name)):
        return fault
    unseen = (trial.point.keys() & trial.exact.keys()) - {*subject.fields}
    is_blind = not procedure.tail or "statistic" in unseen or (unseen and trial.estimates_degrees)
    earlier = next(iter(formula.filed.values()), None)
    if earlier and (is_blind or earlier.cause == "degrees-of-freedom"):
        return earlier
    return _of_routine(formula, wrong, name) if subject.shows_statistic else None


def _of_variants(formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    def fits(variant: Variant, seen: Seen, point: Point) -> bool:
        value, span = seen.values[name], variant.span(seen.trial, point)
        value = math.exp(min(value, 1.0)) if name == "logpvalue" else value
        grains = formula.grains.get("pvalue", ())
        # Where it gives about the right tail, any slightly inexact routine would match it.
        if (
            span.holds(own_tail(seen.trial, point)["pvalue"].middle)
            and span.width < ABSOLUTE * value
        ):
            return False
        return span.holds(value) or any(grain.admits(span, value) for grain in grains)

    own = [formula.point(each) for each in wrong]
    # It may return another statistic than the one whose tail it takes.
    right = [Formula().point(Seen(each.trial, {})) for each in wrong]
    for points in own, right:
        for variant in variants(wrong[0].trial):
            if all(fits(variant, *pair) for pair in zip(wrong, points, strict=True)):
                formula.degrees = variant.degrees
                evidence = f"that gives its {name} on all {len(wrong)} easy inputs that it misses"
                return Fault(variant.cause, variant.claim, evidence)
    # Among so many candidates, a coarse p would match one by chance.
    if formula.tolerance(wrong, name, "statistic", "t2") > ABSOLUTE:
        return None
    found = []
    for seen, point in zip(wrong, own, strict=True):
        match = next((at for at in whole_degrees(seen.trial) if fits(at, seen, point)), None)
        if match is None:
            return None
        found.append(f"on easy data ({seen.shape}), {match.claim}")
    return Fault("degrees-of-freedom", "its p is the tail at other degrees of freedom", found[0])


def _of_routine(formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    """Test whether it is close to the tail of its own statistic, or a fixed multiple of that."""

    def right(seen: Seen) -> float:
        if seen.trial.procedure.tail is None:
            return seen.trial.exact[name]
        return own_tail(seen.trial, formula.point(seen))[name].middle

    pairs = [(each.values[name], right(each)) for each in wrong]
    if all(
        change(exact, value) < RELATIVE or abs(value - exact) < ABSOLUTE for value, exact in pairs
    ):
        worst = max(change(exact, value) for value, exact in pairs)
        return INEXACT_TAIL._replace(
            evidence=f"on easy data, {name} is off by {worst:.0e} of itself"
        )
    ratios = [value / (exact or math.nan) for value, exact in pairs]
    if len(ratios) > 1 and all(change(ratios[0], each) < ABSOLUTE for each in ratios):
        claim = f"{name} is {ratios[0]:.6g} times the exact tail"
        return Fault("tail-routine", claim, "the factor is the same on all easy inputs")
    return None
