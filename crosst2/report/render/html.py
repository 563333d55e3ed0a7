"""report.html: one file, with its style, script and data inside it."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from crosst2.compare.records import VERDICTS, CaseRecord, Result
from crosst2.report.model import RunRecord
from crosst2.report.numbers import counted
from crosst2.report.render import wording
from crosst2.report.render.printed import HEADER, explain_printed
from crosst2.support.strict_json import number
from crosst2.support.text_table import printable

TEMPLATES = Path(__file__).with_name("templates")
MOST_REGRESSIONS = 50


def html_pieces(report: RunRecord) -> Iterator[str]:
    """Yield the page. The verdict and findings need no script; the rest is drawn by one."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_harmless,
    )
    environment.filters["counted"] = counted
    return environment.get_template("report.html").generate(
        report=report,
        headline=wording.headline(report),
        findings=report.findings,
        notes=wording.baseline_lines(report)
        + wording.unavailable_lines(report)
        + wording.stale_lines(report),
        regressions=wording.regression_lines(report)[:MOST_REGRESSIONS],
        skipped=wording.coverage_lines(report) + wording.gate_lines(report),
        runtimes=wording.runtime_lines(report),
        counts=report.verdict_counts(),
        verdicts=VERDICTS,
        blog=explain_printed(report),
        blog_header=HEADER,
        data=_data(report),
    )


def _harmless(value: object) -> object:
    """Write control characters as escapes, in all but what is already markup."""
    return value if hasattr(value, "__html__") else printable(value)


def _data(report: RunRecord) -> Iterator[str]:
    """Yield the cases as JSON that cannot end its script element."""
    names = {name: index for index, name in enumerate(report.verdict_counts())}
    encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
    head = encode({"implementations": list(names), "verdicts": VERDICTS, "alpha": report.alpha})
    yield head.removesuffix("}").replace("<", "\\u003c") + ',"cases":['
    for index, case in enumerate(report.cases):
        yield ("," if index else "") + encode(_case(case, names)).replace("<", "\\u003c") + "\n"
    yield "]}"


def _case(case: CaseRecord, names: dict[str, int]) -> list[Any]:
    """The order of the items is the one that data.js reads."""
    fields = list(case.exact)
    return [
        case.id,
        case.procedure,
        case.regime,
        case.level if case.level and 0 < case.level < math.inf else None,
        f"{case.inputs}. {case.note}".strip(),
        case.no_answer,
        fields,
        [[number(value) for value in (case.exact[name], *case.span(name))] for name in fields],
        [[names[name], *_result(result, fields)] for name, result in case.results.items()],
    ]


def _result(result: Result, fields: list[str]) -> list[Any]:
    values = [number(result.values[name]) if name in result.values else None for name in fields]
    remarks = [result.message] if result.message else []
    remarks += ["This changes the decision."] * result.changes_decision
    remarks += [f"Against the baseline: {result.baseline}."] * result.regressed
    split = result.split and [str(result.split[part]) for part in ("inherited", "tail")]
    return [VERDICTS.index(result.verdict), values, result.details, " ".join(remarks), split]
