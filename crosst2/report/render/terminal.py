"""The summary that fits one screen."""

import math
from collections.abc import Sequence

from crosst2.report.findings import FAILING, Finding
from crosst2.report.model import RunRecord
from crosst2.report.render import judged, wording
from crosst2.report.render.printed import HEADER, explain_printed
from crosst2.report.render.tables import agreement_tables
from crosst2.support.text_table import aligned, printable

WIDTH, HEIGHT = 120, 40
MOST_REFERENCES, MOST_LINES, MOST_MEMBERS = 3, 6, 16


def summary(report: RunRecord) -> str:
    """Return the agreement, the findings, what was judged, and the verdict."""
    opening = _agreement(report)
    closing = [
        baseline_section(report),
        # A failure beside many references needs the room.
        _blog(report) if report.passed or len(opening) < HEIGHT / 2 else [],
        judged.coverage_lines(report, MOST_REFERENCES)
        + judged.gate_lines(report)
        + _first(wording.unavailable_lines(report) + wording.stale_lines(report), MOST_LINES)
        + wording.short_runtime_lines(report),
        [wording.headline(report)],
    ]
    room = HEIGHT - sum(_height(lines) + 1 for lines in (opening, *closing) if lines)
    findings = report.findings
    told = _findings(findings, room)
    if not any(each.own for each in report.ran):
        told += _known_faults(findings, room - _height(told))
    sections = [opening, told, *closing]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections if lines)


def failure_text(report: RunRecord) -> str:
    """Return the verdict and all that fails, for an assertion's message."""
    failing = (finding for finding in report.findings if not finding.expected)
    lines = [line for finding in failing for line in finding_lines(finding)]
    return "\n".join(map(printable, [wording.headline(report), *lines, *baseline_section(report)]))


def finding_lines(finding: Finding) -> list[str]:
    """Return what is wrong, where it is worst, and the fix."""
    lines = [
        wording.finding_line(finding),
        *_by_clauses(f"  Worst on {finding.worst.id}{wording.worst_line(finding)}"),
        f"  Fix: {finding.advice.fix}",
    ]
    # An error's message can be of any length.
    return [_clipped(line, 3 * WIDTH) for line in lines]


def baseline_section(report: RunRecord, most: int = MOST_LINES) -> list[str]:
    """Return the changes from the baseline, and the first `most` regressions."""
    regressions = [f"  {line}" for line in wording.regression_lines(report)]
    return _first(wording.baseline_lines(report), most) + _first(regressions, most)


def _findings(findings: Sequence[Finding], room: int) -> list[str]:
    """List all of a user's findings, and references' that fail. Failures get what room is left."""
    others = [each for each in findings if not each.own and each.status == FAILING]
    shown = [each for each in findings if each.own] + others[:MOST_REFERENCES]
    last = _more(len(others) - MOST_REFERENCES)
    last += [wording.ADVICE_NOTE] * any(each.advisory for each in shown)
    room -= _height([*(finding_lines(each)[0] for each in shown), *last])
    lines: list[str] = []
    for finding in shown:
        first, *rest = finding_lines(finding)
        lines.append(first)
        # The first failure is always told in full.
        if finding.status == FAILING and (len(lines) == 1 or _height(rest) <= room):
            lines += rest
            room -= _height(rest)
    return lines + last


def _known_faults(findings: Sequence[Finding], room: int) -> list[str]:
    """List as many of the findings that do not fail as there is room for."""
    lines = [finding_lines(each)[0] for each in findings if each.expected]
    fitting = sum(_height(lines[: index + 1]) < room - 1 for index in range(len(lines)))
    return _first(lines, fitting) if fitting else []


def _agreement(report: RunRecord) -> list[str]:
    """Return the tables as one, under the first one's header."""
    first, *others = agreement_tables(report)
    shown = first.rows[:MOST_MEMBERS] if report.comparison else first.rows
    every = [first.header, *shown, *(row for table in others for row in table.rows)]
    rows = [list(map(printable, row)) for row in every]
    lines = aligned((row[:-1] for row in rows), first.left)
    width = max(map(len, lines))
    room = max(24, WIDTH - width - 2)
    lines = [
        f"{line:{width}}  {_clipped(row[-1], room)}".rstrip()
        for line, row in zip(lines, rows, strict=True)
    ]
    title = first.title + ", and between the languages" * bool(others)
    return [title, *lines, *_more(len(first.rows) - len(shown))]


def _by_clauses(text: str) -> list[str]:
    """Break `text` after semicolons, so that its lines fit."""
    first, *others = text.split("; ")
    lines = [first]
    for clause in others:
        if len(lines[-1]) + len(clause) + 3 > WIDTH:
            lines[-1:] = [f"{lines[-1]};", f"    {clause}"]
        else:
            lines[-1] += f"; {clause}"
    return lines


def _clipped(text: str, room: int) -> str:
    """Cut `text` to `room` characters, between words where there are any."""
    return text if len(text) <= room else text[: room - 1].rsplit(" ", 1)[0] + " …"


def _blog(report: RunRecord) -> list[str]:
    if (explanation := explain_printed(report)) is None:
        return []
    table = aligned([HEADER, *explanation.rows], left=len(HEADER))
    return [explanation.opening, *(f"  {line}" for line in table + explanation.conclusions)]


def _height(lines: Sequence[str]) -> int:
    return sum(math.ceil(len(line) / WIDTH) or 1 for line in lines)


def _first(lines: list[str], most: int) -> list[str]:
    return lines[:most] + _more(len(lines) - most)


def _more(count: int) -> list[str]:
    return [f"… and {count:,} more in the report"] if count > 0 else []
