"""Telling which member of a result is which field, by its value on easy cases."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from crosst2.bridges.members import Path, described, leaves, locate, spelled
from crosst2.bridges.outcome import STATISTICS, Placement, find_members, is_number
from crosst2.bridges.protocol import Reply
from crosst2.bridges.values import Value
from crosst2.cases.case import Case, Inputs, Values
from crosst2.cases.draws import Draws
from crosst2.errors import InputError, PrecisionError
from crosst2.procedures import registry
from crosst2.procedures.common.procedure import Procedure

SAMPLES, MOST_DRAWS = 4, 400
# Wide enough for output that is rounded to three digits, and far too narrow for chance.
SAME = 0.01
# A member that follows a field within this factor is that field, computed wrongly.
ALIKE = 2.5
MODERATE = (1e-3, 0.4)
FEWEST_ROWS, USUAL_SIZES = 10, (0.01, 1000.0)

Series = list[float]


class Sample(NamedTuple):
    """An easy input, and its exact answer."""

    inputs: Inputs
    exact: Values


class Reading(NamedTuple):
    """How a function's results are read, and what is to be told of that."""

    placement: Placement
    members: dict[str, str]
    recognised: list[str]
    ignored: list[str]
    returned: str

    @classmethod
    def joined(cls, readings: Sequence["Reading"]) -> "Reading":
        """Return what is to be told of one function that was read for several procedures."""
        return cls(
            Placement(),
            {name: member for each in readings for name, member in each.members.items()},
            list(dict.fromkeys(name for each in readings for name in each.recognised)),
            list(dict.fromkeys(name for each in readings for name in each.ignored)),
            next((each.returned for each in readings), ""),
        )


@cache
def samples(name: str) -> list[Sample]:
    """Return a few inputs on which any version of a procedure works."""
    procedure = registry.procedure(name)
    found: list[Sample] = []
    for index in range(MOST_DRAWS):
        drawn = procedure.draw(Draws(f"recognition/{index}"))
        inputs = (
            Case("", procedure.id, {name: drawn[name] for name in procedure.inputs})
            .conformed(procedure)
            .inputs
        )
        if not all(map(_is_usual, inputs.values())):
            continue
        try:
            exact = procedure.oracle(**inputs)
        except (InputError, PrecisionError):
            continue
        chances = [exact[name] for name in procedure.probabilities if name in exact]
        if chances and not MODERATE[0] < min(chances) < MODERATE[1]:
            continue
        with np.errstate(all="ignore"):
            spans = procedure.budget(inputs, exact).ranges
        if all(
            span.high - span.low < 1e-9 * abs(exact[name])
            for name, span in spans.items()
            if name in exact
        ):
            found.append(Sample(inputs, exact))
        if len(found) == SAMPLES:
            break
    return found


def recognise(procedure: Procedure, replies: Sequence[Reply], given: Mapping[str, str]) -> Reading:
    """Place the fields that neither `given` nor a name places. `replies` are to `samples`."""
    answered = [
        pair for pair in zip(samples(procedure.id), replies, strict=True) if pair[1].status == "ok"
    ]
    if not answered:
        failure = " ".join(replies[0].message.split())[:300] if replies else ""
        return Reading(Placement(given), dict(given), [], [], failure and f"it raised {failure}")
    first = answered[0][1].value
    _check_given(given, first)
    numbers = _numbers([reply.value for _, reply in answered])
    exact = {name: [sample.exact[name] for sample, _ in answered] for name in answered[0][0].exact}
    columns = [np.shape(sample.inputs[procedure.inputs[0]])[-1:] for sample, _ in answered]
    barred = [path for path, series in numbers.items() if [(each,) for each in series] == columns]
    placed = dict(given)

    def paths(hints: bool) -> dict[str, Path]:
        placement = Placement(placed, barred if hints and "pvalue" not in paths(False) else ())
        found = find_members(first, procedure.fields, placement, hints)
        # Of several numbers under a field's name, the value tells which one is meant.
        return {name: at for name, (at, member) in found.items() if len(list(leaves(member))) == 1}

    def place(name: str, fits: Callable[[float, float], bool], hints: bool) -> None:
        known = paths(hints)
        if name in known or name in placed or name not in exact:
            return
        for path, series in numbers.items():
            if not _within(path, known) and all(map(fits, series, exact[name])):
                placed[name] = spelled(path)
                return

    hinted = paths(hints=True)
    # A pair that ends in the p-value is (statistic, p-value), as everywhere in SciPy.
    if not (
        hinted.get("statistic") == (1,)
        and all(map(_same, numbers.get((2,), [math.nan]), exact.get("pvalue", [0.0])))
    ):
        for name in procedure.fields:
            place(name, _same, hints=False)
    is_sound = any(name in placed for name in procedure.probabilities)
    for name in procedure.probabilities:
        place(name, _like_probability, hints=True)
    for name in STATISTICS:
        if not (is_sound or paths(hints=True).keys() & STATISTICS):
            place(name, _like_statistic, hints=True)

    known = paths(hints=True)
    by_name = {
        name for name, path in hinted.items() if _within(known.get(name, ("",)), {name: path})
    }
    ignored = [
        spelled(_outermost(path, known)) for path, _ in leaves(first) if not _within(path, known)
    ]
    return Reading(
        Placement(placed, barred if "pvalue" not in paths(False) else ()),
        {name: spelled(known[name]) for name in procedure.fields if name in known},
        [name for name in placed if name not in given and name not in by_name],
        list(dict.fromkeys(ignored)),
        f"it returned {described(first)}",
    )


def _check_given(given: Mapping[str, str], result: Value) -> None:
    for name, text in given.items():
        try:
            locate(result, text)
        except LookupError:
            raise InputError(
                f"--fields {name}={text} names no member of {described(result)}"
            ) from None


def _is_usual(value: Value) -> bool:
    if np.ndim(value) == 0:
        return bool(abs(value) < USUAL_SIZES[1])
    sizes = np.abs(value).max(axis=0)
    is_table = np.ndim(value) == 2 and value.shape[0] != value.shape[1]
    enough = not is_table or len(value) >= FEWEST_ROWS
    return enough and bool(
        np.all((sizes < USUAL_SIZES[1]) & ((sizes > USUAL_SIZES[0]) | (sizes == 0)))
    )


def _numbers(results: Sequence[Value]) -> dict[Path, Series]:
    """Return the numbers that all `results` hold in one place, the outermost first."""
    found = [
        {path: float(leaf) for path, leaf in leaves(each) if is_number(leaf)} for each in results
    ]
    shared = (path for path in found[0] if all(path in each for each in found))
    return {path: [each[path] for each in found] for path in sorted(shared, key=len)}


def _within(path: Path, known: Mapping[str, Path]) -> bool:
    return any(path[: len(other)] == other for other in known.values())


def _outermost(path: Path, known: Mapping[str, Path]) -> Path:
    """Return the largest member around `path` that holds no field."""
    shorter = (path[:end] for end in range(1, len(path)))
    return next(
        (at for at in shorter if all(at != other[: len(at)] for other in known.values())), path
    )


def _same(value: float, exact: float) -> bool:
    return value == exact if exact.is_integer() else math.isclose(value, exact, rel_tol=SAME)


def _like_statistic(value: float, exact: float) -> bool:
    return abs(exact) / ALIKE < abs(value) < abs(exact) * ALIKE


def _like_probability(value: float, exact: float) -> bool:
    """Say whether it, or its complement, is a probability of about the right order."""
    return any(exact**ALIKE < each < exact ** (1 / ALIKE) for each in (value, 1 - value))
