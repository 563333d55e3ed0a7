"""Reading a function's result as a procedure's fields, whatever names it gave them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from crosst2.bridges.members import Path, children, described, leaves, locate
from crosst2.bridges.protocol import Reply
from crosst2.bridges.values import Value

# Names, in lower case and without punctuation, that mean one field wherever they are used.
ALIASES = {
    "t2": ("tsquared",),
    "statistic": ("stat", "f", "fval", "fvalue", "fstat", "fstatistic"),
    "pvalue": ("pval",),
    "df1": ("df", "dof", "parameter"),
}
# Names that mostly do: `p` may also be the number of columns, and `chi2` a second approximation.
HINTS = {
    "t2": re.compile("(h|hotellings?)?(t2|tsq|tsquared?)(stat|statistic|value)?"),
    "statistic": re.compile("(t|test|chi2|chisq|chisquared?)(stat|statistic|val|value)?"),
    "pvalue": re.compile("p|punc|prob|probability|prf|sig|significance|pvals|pvalues"),
}
STATISTICS = ("t2", "statistic")
_FIELD_OF = {alias: name for name, aliases in ALIASES.items() for alias in aliases}


class Outcome(NamedTuple):
    """How a call ended: "ok", "error", "crashed" or "skipped".

    `origins` gives, for each field, the path of the member that held it.
    `changed_arguments` says that the function wrote to its inputs.
    """

    status: str
    values: Mapping[str, float] = {}
    message: str = ""
    origins: Mapping[str, Path] = {}
    seconds: float = 0.0
    changed_arguments: bool = False


class Placement(NamedTuple):
    """Members that are known, by path, to be a field or, in `barred`, not to be one.

    A field whose path is empty is not read at all.
    """

    fields: Mapping[str, str] = {}
    barred: Collection[Path] = ()


def read_outcome(reply: Reply, fields: Sequence[str], placed: Placement | None = None) -> Outcome:
    """Interpret the reply to a call. A result that holds none of `fields` counts as a crash."""
    if reply.status != "ok":
        return Outcome(reply.status, message=" ".join(reply.message.split())[:300])
    values: dict[str, float] = {}
    origins: dict[str, Path] = {}
    for name, (path, member) in find_members(reply.value, fields, placed or Placement()).items():
        (rest, number), *others = leaves(member)
        if others or not (number is None or is_number(number)):
            return Outcome(
                "crashed", message=f"it returned {described(member)} for {name}, not a number"
            )
        if number is not None:
            values[name], origins[name] = float(number), path + rest
    if not values:
        return Outcome("crashed", message=f"its result holds none of {', '.join(fields)}")
    return Outcome("ok", values, "", origins, reply.seconds, reply.changed_arguments)


def find_members(
    result: Value, fields: Sequence[str], placed: Placement, hints: bool = True
) -> dict[str, tuple[Path, Value]]:
    """Return the member that is each field: as placed, else by its name, else by a hint."""
    found: dict[str, tuple[Path, Value]] = {}
    for name, text in placed.fields.items():
        with suppress(LookupError):
            found |= {name: locate(result, text)} if text and name in fields else {}

    def offer(name: str, path: Path, member: Value) -> None:
        taken = (*placed.barred, *(other for other, _ in found.values()))
        is_free = not any(path[: len(other)] == other[: len(path)] for other in taken)
        if is_free and name in fields and name not in found and name not in placed.fields:
            found[name] = path, member

    named = list(_named(result, ()))
    # A member that bears the field's own name wins over an alias.
    for name, path, member in sorted(named, key=lambda each: each[0] != _plain(str(each[1][0]))):
        offer(name, path, member)
    if hints and len(found) < len(fields):
        for name, path, member in _hinted(result):
            has_statistic = name in STATISTICS and any(each in found for each in STATISTICS)
            # Degrees of freedom deep in a result may be those of another test.
            is_stray = name in ("df1", "df2") and all(
                at[0] != path[0] for at, _ in found.values() if at
            )
            is_pair = isinstance(path[0], int) and len(path) == 1
            if is_pair or not (is_stray or (has_statistic and len(path) == 1)):
                offer(name, path, member)
    return found


def is_number(value: Value) -> bool:
    """Say whether a value is a number; a boolean is none."""
    return isinstance(value, int | float) and not isinstance(value, bool)


@lru_cache(1024)
def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower().replace("²", "2"))


def _field(step: str | int) -> str:
    name = _plain(str(step))
    return "effect_size" if name == "effectsize" else _FIELD_OF.get(name, name)


def _named(holder: Value, path: Path) -> Iterator[tuple[str, Path, Value]]:
    """Yield the field that each member's name means, looking into R's labelled vectors."""
    for step, member in children(holder).items():
        name = _field(step)
        parts = list(children(member).items()) if name in ("df1", "statistic") else []
        if name == "df1" and len(parts) == 2:
            for degrees, (label, part) in zip(("df1", "df2"), parts, strict=True):
                yield degrees, (*path, step, label), part
        elif name == "statistic" and any(_is_t2(label) for label, _ in parts):
            for label, part in parts:
                yield "t2" if _is_t2(label) else name, (*path, step, label), part
        elif isinstance(step, str):
            yield name, (*path, step), member


def _is_t2(label: str | int) -> bool:
    # ICSNP and DescTools call their F "T.2".
    return label != "T.2" and bool(HINTS["t2"].fullmatch(_plain(str(label))))


def _hinted(result: Value) -> Iterator[tuple[str, Path, Value]]:
    """Yield single numbers whose name or place suggests a field, the outermost first."""
    members = children(result)
    if list(members) == [1, 2]:
        pair = zip(("statistic", "pvalue"), members.items(), strict=True)
        yield from ((name, (step,), part) for name, (step, part) in pair if _is_single(part))
    holders: list[tuple[Path, Value]] = [((), result)]
    for path, holder in holders:
        suggested = [
            (next((name for name, hint in HINTS.items() if hint.fullmatch(field)), field), at, part)
            for field, at, part in _named(holder, path)
            if _is_single(part)
        ]
        yield from sorted(suggested, key=lambda each: each[0].startswith("df"))
        inner = children(holder).items()
        holders += [
            ((*path, step), part)
            for step, part in inner
            if isinstance(part, dict | list) or hasattr(part, "columns")
        ]


def _is_single(member: Value) -> bool:
    found = leaves(member)
    return is_number(next(found)[1]) and next(found, None) is None
