"""The summary that fits one screen."""

from collections import defaultdict
from collections.abc import Sequence
from textwrap import shorten

from crosst2.compare.records import VERDICTS
from crosst2.report.findings import Finding
from crosst2.report.model import RunRecord
from crosst2.report.numbers import counted
from crosst2.report.render import wording
from crosst2.report.render.printed import HEADER, explain_printed
from crosst2.support.text_table import aligned, printable

WIDTH = 120
MOST_FINDINGS, MOST_LINES = 3, 6


def summary(report: RunRecord) -> str:
    """Return the runtimes, a line for each implementation, what failed, and the verdict."""
    findings = report.findings
    unexpected = [finding for finding in findings if not finding.expected]
    sections = [
        _implementations(report, findings),
        wording.coverage_lines(report, own_only=True) + wording.gate_lines(report),
        _blog(report),
        _first(wording.unavailable_lines(report) + wording.stale_lines(report), MOST_LINES),
        [line for finding in unexpected[:MOST_FINDINGS] for line in finding_lines(finding)]
        + _more(len(unexpected) - MOST_FINDINGS),
        [f"Advice: {finding_lines(each)[0]}" for each in findings if each.advisory],
        baseline_section(report),
        [wording.headline(report)],
    ]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections if lines)


def finding_lines(finding: Finding) -> list[str]:
    """Return what is wrong, where it is worst, and the fix."""
    changed = finding.decisions_changed
    return [
        f"{finding.implementation}: {finding.cause} in {counted(finding.cases, 'case')}"
        + (f", changing the decision in {changed:,}" if changed else ""),
        f"  {finding.worst.id}: {finding.evidence}",
        f"  {finding.advice.explanation}",
        f"  Fix: {finding.advice.fix}",
    ]


def baseline_section(report: RunRecord, most: int = MOST_LINES) -> list[str]:
    """Return the changes from the baseline, and the first `most` regressions."""
    regressions = [f"  {line}" for line in wording.regression_lines(report)]
    return _first(wording.baseline_lines(report), most) + _first(regressions, most)


def _implementations(report: RunRecord, findings: Sequence[Finding]) -> list[str]:
    causes: dict[str, list[str]] = defaultdict(list)
    for finding in findings:
        causes[finding.implementation].append(finding.cause + "!" * (not finding.expected))
    counts = report.verdict_counts()
    shown = [v for v in VERDICTS if v in VERDICTS[:3] or any(t[v] for t in counts.values())]
    rows = [["", *(verdict.removesuffix("-budget") for verdict in shown)]]
    rows += [[name, *(f"{tally[v]:,}" for v in shown)] for name, tally in counts.items()]
    table = aligned(rows)
    room = max(30, WIDTH - len(table[0]) - 2)
    named = ["findings (! unexpected)"]
    named += [
        shorten(", ".join(causes[name]), room, placeholder=" …", break_on_hyphens=False)
        for name in counts
    ]
    lines = [f"{row}  {text}".rstrip() for row, text in zip(table, named, strict=True)]
    return wording.runtime_lines(report) + lines


def _blog(report: RunRecord) -> list[str]:
    if (explanation := explain_printed(report)) is None:
        return []
    table = aligned([HEADER, *explanation.rows], left=len(HEADER))
    return [explanation.opening, *(f"  {line}" for line in table + explanation.conclusions)]


def _first(lines: list[str], most: int) -> list[str]:
    return lines[:most] + _more(len(lines) - most)


def _more(count: int) -> list[str]:
    return [f"… and {count:,} more in the report"] if count > 0 else []
