"""The summary that fits one screen."""

import math
from collections import defaultdict
from collections.abc import Sequence
from textwrap import shorten

from crosst2.bridges.launchers import LANGUAGES
from crosst2.report.findings import FAILING, Finding
from crosst2.report.model import RunRecord
from crosst2.report.render import wording
from crosst2.report.render.printed import HEADER, explain_printed
from crosst2.report.render.tables import Table, agreement_tables
from crosst2.support.text_table import aligned, printable

WIDTH, HEIGHT = 120, 40
MOST_REFERENCES, MOST_LINES = 3, 6


def summary(report: RunRecord) -> str:
    """Return the agreement, the findings, what was judged, and the verdict."""
    findings = report.findings
    opening = _agreement(report, findings)
    closing = [
        baseline_section(report),
        _blog(report),
        wording.coverage_lines(report, MOST_REFERENCES)
        + wording.gate_lines(report)
        + _first(wording.unavailable_lines(report) + wording.stale_lines(report), MOST_LINES)
        + _runtimes(report),
        [wording.headline(report)],
    ]
    room = HEIGHT - sum(_height(lines) + 1 for lines in (opening, *closing) if lines)
    sections = [opening, _findings(findings, room), *closing]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections if lines)


def failure_text(report: RunRecord) -> str:
    """Return the verdict and all that fails, for an assertion's message."""
    failing = (finding for finding in report.findings if not finding.expected)
    lines = [line for finding in failing for line in finding_lines(finding)]
    return "\n".join(map(printable, [wording.headline(report), *lines, *baseline_section(report)]))


def finding_lines(finding: Finding) -> list[str]:
    """Return what is wrong, where it is worst, and the fix."""
    return [
        wording.finding_line(finding),
        f"  Worst on {finding.worst.id}{wording.worst_line(finding)}",
        f"  Fix: {finding.advice.fix}",
    ]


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
    room -= _height([*map(wording.finding_line, shown), *last])
    lines: list[str] = []
    for finding in shown:
        first, *rest = finding_lines(finding)
        lines.append(first)
        # The first failure is always told in full.
        if finding.status == FAILING and (len(lines) == 1 or _height(rest) <= room):
            lines += rest
            room -= _height(rest)
    return lines + last


def _agreement(report: RunRecord, findings: Sequence[Finding]) -> list[str]:
    """Return the tables as one, with the references' findings named in the margin."""
    causes: dict[object, dict[str, None]] = defaultdict(dict)
    for finding in findings:
        if not finding.own:
            causes[finding.implementation][finding.cause + "!" * (not finding.expected)] = None
    first, *others = agreement_tables(report)
    rows = [first.header, *first.rows, *(row for table in others for row in table.rows)]
    lines = _aligned(first._replace(rows=rows[1:]))
    room = max(24, WIDTH - len(lines[0]) - 2)
    margin = ["findings (! fails)" if causes else ""]
    margin += [
        shorten(", ".join(causes[row[0]]), room, placeholder=" …", break_on_hyphens=False)
        for row in rows[1:]
    ]
    title = first.title + ", and between the languages" * bool(others)
    return [title, *(f"{line}  {text}".rstrip() for line, text in zip(lines, margin, strict=True))]


def _aligned(table: Table) -> list[str]:
    blank = [""] * len(table.header)
    rows = ([*map(printable, row), *blank][: len(blank)] for row in (table.header, *table.rows))
    return aligned(rows, table.left)


def _runtimes(report: RunRecord) -> list[str]:
    found = (report.environment.get(language) for language in LANGUAGES)
    runtimes = [f"{facts.get('version')} ({facts.get('bridge')})" for facts in found if facts]
    return [f"Run in {', '.join(runtimes)}."] if runtimes else []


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
