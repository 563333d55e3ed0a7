"""report.md, and the shorter step summary of GitHub Actions."""

import re
from collections.abc import Iterable, Iterator, Sequence

from crosst2.compare.records import VERDICTS, CaseRecord
from crosst2.report.evidence import describe
from crosst2.report.model import RunRecord
from crosst2.report.numbers import seventeen_digits, signed_ulps
from crosst2.report.render import wording
from crosst2.report.render.printed import HEADER, explain_printed
from crosst2.support.text_table import printable

# The file is for reading; report.json and report.html hold every case.
MOST_CASES, MOST_LINES = 60, 100
MARKUP = re.compile(r"[\\`*\[\]|~$#!@]|(?<![^\W_])_|_(?![^\W_])|(?<=www)\.|:(?=//)")
ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def step_summary(report: RunRecord) -> str:
    """Return the verdict, the findings and the environment."""
    return "\n".join(_overview(report)) + "\n"


def markdown(report: RunRecord) -> str:
    """Return the overview, then the detail of the cases on real data and of the worst ones."""
    chosen = {
        finding.worst.id: finding.worst for finding in report.findings if not finding.expected
    }
    chosen |= {case.id: case for case in report.cases if case.axis is None}
    cases = list((chosen or {case.id: case for case in report.cases}).values())[:MOST_CASES]
    lines = [*_overview(report), "## Cases", ""]
    if len(cases) < len(report.cases):
        lines += [
            f"{len(cases)} of {len(report.cases):,}; report.html and report.json have all.",
            "",
        ]
    for case in cases:
        lines += _case(case)
    return "\n".join(lines)


def escaped(text: object) -> str:
    """Return `text` so that Markdown shows it as it is."""
    return MARKUP.sub(r"\\\g<0>", printable(text)).translate(ENTITIES)


def _overview(report: RunRecord) -> Iterator[str]:
    yield from ("# Numerical agreement report", "", f"**{wording.headline(report)}**", "")
    notes = wording.baseline_lines(report) + wording.regression_lines(report)[:MOST_LINES]
    notes += wording.unavailable_lines(report) + wording.stale_lines(report)
    yield from _bullets(notes + wording.coverage_lines(report) + wording.gate_lines(report))
    if explanation := explain_printed(report):
        yield from ("## The blog's p-values", "", escaped(explanation.opening), "")
        yield from _table(HEADER, explanation.rows)
        yield from _bullets(explanation.conclusions)
    if findings := report.findings:
        yield from ("## Findings", "")
        header = ["Implementation", "Cause", "Status", "Cases"]
        header += [f"Decisions changed at {report.alpha:g}", "Worst case"]
        rows = [
            (
                each.implementation,
                each.cause,
                each.status,
                each.cases,
                each.decisions_changed,
                f"{each.worst.id}: {each.evidence}",
            )
            for each in findings
        ]
        yield from _table(header, rows)
        advice = {each.cause: each.advice for each in findings}
        yield from _table(
            ("Cause", "Meaning", "Fix"), [(key, *text) for key, text in advice.items()]
        )
    yield from ("## Implementations", "")
    counts = report.verdict_counts()
    implementations = [
        (
            each.id,
            each.bridge,
            ", ".join(f"{name} {version}" for name, version in each.packages.items()),
            *(counts[each.id][verdict] for verdict in VERDICTS),
        )
        for each in report.implementations
        if each.id in counts
    ]
    yield from _table(("Implementation", "Bridge", "Packages", *VERDICTS), implementations)
    yield from _bullets(wording.runtime_lines(report))


def _case(case: CaseRecord) -> Iterator[str]:
    yield from (f"### {escaped(case.id)}", "")
    yield from (escaped(f"{case.procedure}: {case.inputs}. {case.note}").strip(), "")
    if case.no_answer:
        yield from (escaped(f"No answer exists: {case.no_answer}."), "")
    verdicts = [
        (
            name,
            result.verdict,
            ", ".join(result.causes),
            *(
                signed_ulps(result.split[part]) if result.split else ""
                for part in ("inherited", "tail")
            ),
            describe(case, result) if result.details or result.message else "",
        )
        for name, result in case.results.items()
    ]
    header = ("Implementation", "Verdict", "Causes", "p: ULP inherited", "p: ULP from the tail", "")
    yield from _table(header, verdicts)
    rows: list[Sequence[object]] = []
    for field, exact in case.exact.items():
        returned = {name: each for name, each in case.results.items() if field in each.values}
        if field.startswith("df") and all(each.ulps.get(field) == 0 for each in returned.values()):
            rows.append((field, "exact, and all", f"{exact:.17g}", exact.hex(), 0, 16.0))
            continue
        budget = f"±{signed_ulps(case.budget_ulps(field)).lstrip('+')} allowed"
        rows.append((field, "exact", seventeen_digits(exact), exact.hex(), budget, ""))
        for name, result in returned.items():
            value, ulps = result.values[field], result.ulps.get(field)
            distance = "" if ulps is None else signed_ulps(ulps)
            digits = case.digits(result)[field]
            rows.append(("", name, seventeen_digits(value), value.hex(), distance, digits))
    yield from _table(("Field", "Implementation", "Value", "Hex", "ULP", "Digits"), rows)
    yield from _pairwise(case)


def _pairwise(case: CaseRecord) -> Iterator[str]:
    field = "pvalue" if "pvalue" in case.exact else next(iter(case.exact), "")
    ulps = {name: each.ulps[field] for name, each in case.results.items() if field in each.ulps}
    if len(ulps) > 1:
        rows = [
            (f"{index} {name}", *(signed_ulps(other - own) for other in ulps.values()))
            for index, (name, own) in enumerate(ulps.items(), 1)
        ]
        yield from _table((f"{field}, ULP from row to column", *range(1, len(ulps) + 1)), rows)


def _table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    lines = ["| " + " | ".join(map(escaped, row)) + " |" for row in (header, *rows)]
    if len(lines) > 1:
        yield from (lines[0], "|" + "---|" * len(header), *lines[1:], "")


def _bullets(lines: Sequence[str]) -> Iterator[str]:
    yield from (f"- {escaped(line)}" for line in lines)
    if lines:
        yield ""
