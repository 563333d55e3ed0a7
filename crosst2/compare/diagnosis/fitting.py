"""Finding the formula: the fewest faults whose predictions hold on every easy input."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from crosst2.compare.causes import INEXACT_TAIL, Fault
from crosst2.compare.diagnosis.description import what_is_known
from crosst2.compare.diagnosis.formula import Formula, is_estimated
from crosst2.compare.diagnosis.grain import find_grains, single_precision
from crosst2.compare.diagnosis.subject import Seen, Subject, change
from crosst2.compare.diagnosis.tails import Point, Variant, own_tail, variants, whole_degrees
from crosst2.compare.diagnosis.traits import Traits
from crosst2.compare.trial import DEGREES

# An approximation of the right tail is off by less than this; another formula, by more.
APPROXIMATE = 1e-3
SAME_RATIO = 1e-10


def plain_formula(subject: Subject) -> Formula:
    """Return the formula with only the coarseness of its results filled in."""
    noise = None if _is_sound(subject) else single_precision(subject)
    return Formula(find_grains(subject, noise), noise=noise)


def find_formula(subject: Subject, blank: Formula, traits: Traits) -> Formula:
    """Return what the function computes on the easy inputs."""
    easy = subject.easy
    if _is_sound(subject):
        return blank
    if fault := traits.unrepeatable(easy) or traits.ignored_argument():
        return Formula(filed=dict.fromkeys(subject.fields, fault), noise=fault)
    formula = fit(subject, blank, easy)
    fault = formula.filed.get(subject.gauge)
    if fault and fault.cause == "unexplained" and subject.procedure.design and not blank.noise:
        if part := traits.ignored_part():
            return Formula(blank.grains, filed=dict.fromkeys(subject.fields, part), noise=part)
        # A constant hides the rest of the formula, but large data leave it behind.
        if constant := traits.absolute_size:
            large = fit(subject, replace(blank, noise=constant), traits.enlarged)
            if (
                subject.gauge not in large.filed
                or large.filed[subject.gauge].cause != "unexplained"
            ):
                return large
        if ridge := traits.relative_ridge:
            formula.filed = {
                name: ridge if at is fault else at for name, at in formula.filed.items()
            }
    return formula


def fit(subject: Subject, blank: Formula, seen: Sequence[Seen]) -> Formula:
    """Add to `blank` the known mistake that leaves least open on `seen`, and name what is left."""
    best, left = blank, _left_open(blank, seen)
    for lookalike in subject.procedure.lookalikes if left else ():
        evidence = f"that gives its results on all {len(seen)} easy inputs"
        mistake = Fault(lookalike.cause, lookalike.claim, evidence)
        other = replace(blank, lookalike=lookalike, mistake=mistake)
        rest = _left_open(other, seen, give_up=left)
        if _weight(rest) < _weight(left) and subject.gauge not in rest:
            best, left = other, rest
        if not left:
            break
    formula = replace(best, filed={})
    for name in sorted(left, key=lambda name: subject.procedure.is_tail(name)):
        wrong = [each for each in seen if _is_open(formula, each, name)]
        if wrong and (fault := _name(subject, formula, wrong, name)):
            formula.filed[name] = fault
    return formula


def _is_sound(subject: Subject) -> bool:
    return not any(each.is_wrong(name) for each in subject.easy for name in each.values)


def _is_open(formula: Formula, seen: Seen, name: str) -> bool:
    return seen.is_wrong(name) and formula.account(seen, name).how == "open"


def _refutes(formula: Formula, seen: Seen, name: str) -> bool:
    """Say whether a field is right where the mistake, which spoils others here, would spoil it."""
    if name not in seen.values or seen.is_wrong(name) or not any(map(seen.is_wrong, seen.values)):
        return False
    predicted = formula.predicted(seen.trial).get(name, value := seen.values[name])
    return not seen.trial.near(name, predicted).widened(formula.slack(name, value)).holds(value)


def _left_open(formula: Formula, seen: Sequence[Seen], give_up: Sequence[str] = ()) -> list[str]:
    """Return the fields that `formula` fails to explain, or `give_up` once it can be no better."""
    left: list[str] = []
    for name in seen[0].trial.procedure.fields:
        if any(_is_open(formula, at, name) or _refutes(formula, at, name) for at in seen):
            left.append(name)
            if give_up and _weight(left) >= _weight(give_up):
                return list(give_up)
    return left


def _weight(fields: Sequence[str]) -> tuple[int, int]:
    return sum(name in ("t2", "statistic") for name in fields), len(fields)


def _name(subject: Subject, formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    """Name the fault of a field, given those of the fields before it."""
    procedure, earlier = subject.procedure, next(iter(formula.filed.values()), None)
    if procedure.is_tail(name):
        return _of_tail(subject, formula, wrong, name)
    if name in DEGREES:
        if earlier and is_estimated(wrong[0].trial):
            return earlier
        return _of_degrees(wrong, name)
    if name == "statistic" and "t2" in subject.fields and earlier:
        t2, f = (
            [each.values.get(at, math.nan) / each.trial.exact[at] for each in wrong]
            for at in ("t2", name)
        )
        if is_estimated(wrong[0].trial) or max(map(change, t2, f)) < _tolerance(
            formula, wrong, "t2", name
        ):
            return earlier
    if (
        name == "statistic"
        and "t2" in procedure.fields
        and (degrees := _in_scaling(formula, wrong))
    ):
        return degrees
    return _of_sizes(formula, wrong, name) or _unexplained(subject, formula, wrong, name)


def _unexplained(subject: Subject, formula: Formula, wrong: Sequence[Seen], name: str) -> Fault:
    earlier = (each for each in formula.filed.values() if each.cause == "unexplained")
    return next(earlier, None) or what_is_known(subject, formula, wrong, name)


def _tolerance(formula: Formula, seen: Sequence[Seen], *names: str) -> float:
    """Return how far two ratios of these fields may differ, and still be the same."""
    values = ((name, each.values.get(name)) for each in seen for name in names)
    coarse = (formula.slack(name, value) / abs(value) for name, value in values if value)
    return SAME_RATIO + 2 * max(coarse, default=0.0)


def _of_degrees(wrong: Sequence[Seen], name: str) -> Fault:
    pairs = [(each.values[name], each.trial.exact[name]) for each in wrong]
    steps = {round(value - exact, 9) for value, exact in pairs}
    if all(each.values.get("df1") == each.trial.exact.get("df2") for each in wrong):
        claim = "it exchanges df1 and df2"
    elif len(steps) == 1 and len(pairs) > 1:
        claim = f"{name} is {abs(step := steps.pop()):g} too {'large' if step > 0 else 'small'}"
    elif all(value.is_integer() and abs(value - exact) < 1 for value, exact in pairs):
        claim = f"it rounds {name} to a whole number"
    else:
        claim = f"it computes {name} by another formula"
    return Fault("degrees-of-freedom", claim, _on_easy(wrong[0], name, *pairs[0]))


def _on_easy(seen: Seen, name: str, value: float, exact: float) -> str:
    return f"on easy data ({seen.shape}), {name} is {value:.6g}, not {exact:.6g}"


def _in_scaling(formula: Formula, wrong: Sequence[Seen]) -> Fault | None:
    """Test whether F is the right T², scaled with another df2: as returned, or as p implies."""
    implied = []
    for trial, values in wrong:
        expected = {**trial.exact, **formula.predicted(trial)}
        p, share = expected["df1"], values["statistic"] * expected["df1"] / expected["t2"]
        # Either ν = df2 + p − 1 has moved with df2, or it has not.
        options = share * (p - 1) / (1 - share or math.nan), share * (expected["df2"] + p - 1)
        for df2 in options:
            point = {"statistic": values["statistic"], "df1": p, "df2": df2}
            tail = trial.tail_at(point) if "df2" not in values and math.isfinite(df2) else None
            told = change(values["df2"], df2) if "df2" in values else math.inf
            if tail and "pvalue" in values:
                told = change(values["pvalue"], tail["pvalue"])
            if told < 1e3 * SAME_RATIO and change(df2, expected["df2"]) > 1e-6:
                implied.append(Seen(trial, {**values, "df2": round(df2, 9)}))
                break
        else:
            return None
    return _of_degrees(implied, "df2")


def _of_sizes(formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    """Test for a factor that depends on the numbers of rows and columns, and not on the values."""
    ratios: dict[str, list[float]] = {}
    for each in wrong:
        expected = formula.predicted(each.trial).get(name, each.trial.exact[name])
        ratios.setdefault(each.shape, []).append(each.values[name] / (expected or math.nan))
    tolerance = _tolerance(formula, wrong[:2], name)
    twins = [(shape, found) for shape, found in ratios.items() if len(found) > 1]
    if not twins or any(change(found[0], found[1]) > tolerance for _, found in twins[:1]):
        return None
    shape, (ratio, *_) = twins[0]
    if not abs(ratio - 1) > max(100 * tolerance, 1e-5) or not ratio:
        return None
    evidence = (
        f"{name} is {ratio:.6g} times the exact value on different data of one shape ({shape})"
    )
    if any(change(ratio, found[0]) > _tolerance(formula, wrong, name) for found in ratios.values()):
        return Fault("statistic-scaling", f"{name} is off by a factor of the sizes alone", evidence)
    if change(ratio**2, float(Fraction(ratio**2).limit_denominator(100))) < 2 * tolerance:
        return Fault("statistic-scaling", f"{name} is {ratio:.6g} times the exact value", evidence)
    return None


def _of_tail(subject: Subject, formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    procedure = subject.procedure
    if fault := next((at for other, at in formula.filed.items() if procedure.is_tail(other)), None):
        return fault
    # A 0 says nothing of the formula, and has causes of its own.
    if not (wrong := [each for each in wrong if each.values[name] not in (0, -math.inf)]):
        return None
    if procedure.tail and (fault := _of_variants(formula, wrong, name)):
        return fault
    trial, earlier = wrong[0].trial, next(iter(formula.filed.values()), None)
    is_blind = procedure.tail is None or any(
        at not in subject.fields and (at == "statistic" or is_estimated(trial))
        for at in trial.point
        if at in trial.exact
    )
    if earlier and (is_blind or earlier.cause == "degrees-of-freedom"):
        return earlier
    ratios = [_to_own_tail(formula, each, name) for each in wrong]
    knows_statistic = subject.shows_statistic
    is_constant = all(change(ratios[0], each) < APPROXIMATE**2 for each in ratios)
    if knows_statistic and is_constant and len(ratios) > 1 and abs(ratios[0] - 1) > APPROXIMATE:
        claim = f"{name} is {ratios[0]:.6g} times the exact tail"
        return Fault("tail-routine", claim, "the factor is the same on all easy inputs")
    errors = [abs(ratio - 1) for ratio in ratios]
    gaps = [abs(each.values[name]) * error for each, error in zip(wrong, errors, strict=True)]
    if knows_statistic and (max(errors) < APPROXIMATE or max(gaps) < APPROXIMATE**2):
        evidence = f"on easy data, {name} is off by up to {max(errors):.0e} of itself"
        return INEXACT_TAIL._replace(evidence=evidence)
    return _unexplained(subject, formula, wrong, name)


def _to_own_tail(formula: Formula, seen: Seen, name: str) -> float:
    span = seen.trial.span(name)
    if seen.trial.procedure.tail:
        span = own_tail(seen.trial, formula.point(seen))[name]
    return seen.values[name] / (span.middle or math.nan)


def _of_variants(formula: Formula, wrong: Sequence[Seen], name: str) -> Fault | None:
    def fits(variant: Variant, seen: Seen, point: Point) -> bool:
        value, span = seen.values[name], variant.span(seen.trial, point)
        value = math.exp(min(value, 1.0)) if name == "logpvalue" else value
        return span.holds(value) or any(
            grain.admits(span, value) for grain in formula.grains.get("pvalue", ())
        )

    own = [formula.point(each) for each in wrong]
    # It may return another statistic than the one whose tail it takes.
    right = [Formula().point(Seen(each.trial, {})) for each in wrong]
    for points in own, right:
        for variant in variants(wrong[0].trial):
            if all(fits(variant, *pair) for pair in zip(wrong, points, strict=True)):
                evidence = (
                    f"that gives its {name} on all {len(wrong)} easy inputs where it is wrong"
                )
                formula.degrees = variant.degrees
                return Fault(variant.cause, variant.claim, evidence)
    if _tolerance(formula, wrong, name, "statistic", "t2") > 1e-6:
        return None
    found = []
    for seen, point in zip(wrong, own, strict=True):
        match = next((at for at in whole_degrees(seen.trial) if fits(at, seen, point)), None)
        if match is None:
            return None
        found.append(match)
    evidence = f"on easy data ({wrong[0].shape}), {found[0].claim}"
    return Fault("degrees-of-freedom", "its p is the tail at other degrees of freedom", evidence)
