"""A script that shows a fault without crosst2: the function's source, the input and the answer."""

import ast
import json
import math
import re
from collections.abc import Callable
from pathlib import Path
from string import Template
from textwrap import wrap
from typing import NamedTuple

import numpy as np

from crosst2.bridges.catalogue import HEADER
from crosst2.cases.regimes import Array
from crosst2.harness.hunt.search import Catch
from crosst2.procedures.common.procedure import Procedure
from crosst2.report.evidence import describe
from crosst2.support.text_table import printable

TEMPLATES = Path(__file__).with_name("templates")
INCLUDE = re.compile(r'^(?:include|source)\("([^"]+)"(?:, *local *= *TRUE)?\)[ \t]*$', re.MULTILINE)


class Dialect(NamedTuple):
    """How a language writes a number, a text, a vector, a matrix and an assignment."""

    suffix: str
    number: Callable[[float], str]
    text: Callable[[str], str]
    vector: str
    matrix: Callable[[list[list[str]]], str]
    assignment: str


def _r_number(value: float) -> str:
    if math.isinf(value):
        return "Inf" if value > 0 else "-Inf"
    return (
        f"{value:.0f}"
        if value.is_integer() and abs(value) < 1e15
        else re.sub(r"\.?0*p", "p", value.hex())
    )


def _rows(rows: list[list[str]], form: str, between: str = ", ") -> str:
    return "".join(f"\n    {form.format(between.join(row))}" for row in rows)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


DIALECTS = {
    "python": Dialect(
        ".py",
        lambda value: repr(value).replace("inf", "np.inf"),
        _quoted,
        "np.array([{}])",
        lambda rows: f"np.array([{_rows(rows, '[{}],')}\n])",
        "=",
    ),
    "r": Dialect(
        ".R",
        _r_number,
        _quoted,
        "c({})",
        lambda rows: f"rbind({_rows(rows, 'c({}),')[:-1]}\n)",
        "<-",
    ),
    "julia": Dialect(
        ".jl",
        lambda value: repr(value).replace("inf", "Inf"),
        lambda text: _quoted(text).replace("$", "\\$"),
        "[{}]",
        lambda rows: f"hcat([{_rows(rows, '{}', ' ')}\n])",
        "=",
    ),
}


def reproducer(catch: Catch, procedure: Procedure, language: str, target: tuple[str, str]) -> str:
    """Return the script. It exits with status 1 for as long as the fault is there."""
    dialect, case = DIALECTS[language], catch.case
    field = (
        case.worst_field(catch.result)
        or next(iter(catch.outcome.origins), None)
        or procedure.fields[0]
    )
    member, _, position = catch.outcome.origins.get(field, field).partition(":")
    low, high = case.span(field) if field in case.exact else (math.inf, -math.inf)
    exact = ", ".join(f"{name} = {value!r}" for name, value in case.exact.items())
    answer = f"The exact answer is {exact}." if exact else f"There is no answer: {case.no_answer}."
    story = f"{procedure.title}: {describe(case, catch.result)}. {answer}"
    inputs = (
        f"input_{name} {dialect.assignment} {_literal(catch.inputs[name], dialect)}"
        for name in procedure.inputs
    )
    template = Template((TEMPLATES / f"{language}.txt").read_text(encoding="utf-8"))
    return template.substitute(
        story="\n".join(f"# {line}" for line in wrap(printable(story), 98)),
        source=_source(Path(target[0]), language).strip(),
        inputs="\n".join(inputs),
        function=dialect.text(target[1]),
        arguments=", ".join(f"input_{name}" for name in procedure.inputs),
        member=member[1:] if member.startswith("#") else dialect.text(member),
        position=position.partition(":")[0] or 1,
        field=field,
        exact=dialect.text(repr(case.exact[field]) if field in case.exact else "an error"),
        low=dialect.number(low),
        high=dialect.number(high),
    )


def _literal(value: Array | float, dialect: Dialect) -> str:
    if not isinstance(value, np.ndarray):
        return dialect.number(value)
    rows = [[dialect.number(item) for item in row] for row in np.atleast_2d(value).tolist()]
    return dialect.matrix(rows) if value.ndim == 2 else dialect.vector.format(", ".join(rows[0]))


def _source(path: Path, language: str) -> str:
    """Return a file's text, with what it includes put in, and without a Python main block."""
    text = HEADER.sub("", path.read_text(encoding="utf-8-sig", errors="replace"))
    if language != "python":

        def included(found: re.Match[str]) -> str:
            other = path.parent / found[1]
            return _source(other, language) if other.is_file() else found[0]

        return INCLUDE.sub(included, text)
    lines = text.split("\n")
    for node in reversed(ast.parse(text).body):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'":
            del lines[node.lineno - 1 : node.end_lineno]
    return "\n".join(lines)
