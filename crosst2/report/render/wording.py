"""The sentences that every rendering of a report shares."""

import math
from collections import Counter, defaultdict

from crosst2.bridges.launchers import LANGUAGES
from crosst2.report.findings import FAILING, Finding
from crosst2.report.model import ImplementationRecord, RunRecord
from crosst2.report.numbers import counted
from crosst2.report.scope import PROBABILITIES, STATISTICS, Scope, scope_of

ADVICE_NOTE = "Advice does not fail the run. With --strict, it does."


def headline(report: RunRecord) -> str:
    """Return the verdict, and what it rests on."""
    findings = report.findings
    unexpected = sum(not finding.expected for finding in findings)
    parts = [counted(unexpected, "unexpected finding")] if unexpected else []
    if regressions := report.regressions:
        parts.append(counted(len(regressions), "regression"))
    if advice := sum(finding.advisory for finding in findings):
        parts.append(f"{counted(advice, 'piece')} of advice")
    if known := len(findings) - unexpected - advice:
        parts.append(counted(known, "expected finding"))
    scope = f"{counted(len(report.cases), 'case')}, {counted(len(report.ran), 'implementation')}"
    if report.shard:
        scope += f" (shard {report.shard.index}/{report.shard.count})"
    verdict = "PASSED" if report.passed else "FAILED"
    return f"{verdict}: {', '.join(parts) or 'no findings'} in {scope}{_caveats(report)}"


def finding_line(finding: Finding) -> str:
    """Return who is at fault, the cause, the procedure and the finding's own evidence."""
    status = "" if finding.status == FAILING else f" ({finding.status})"
    return f"{finding.implementation}: {finding.cause} in {finding.extent}{status}: {finding.claim}"


def worst_line(finding: Finding, alpha: float | None = None) -> str:
    """Return what follows the worst case's id: its numbers, and the decisions changed."""
    text = f": {finding.example}" if finding.example else ""
    if changed := finding.decisions_changed:
        level = f" at α = {alpha:g}" if alpha else ""
        text += f"; the decision{level} changes in {counted(changed, 'case')}"
    return text


def runtime_lines(report: RunRecord) -> list[str]:
    """Return each runtime's version, bridge, BLAS kernel and CPU target."""
    return [
        f"{facts.get('version')} ({facts.get('bridge')}), {facts.get('blas')}, "
        f"{facts.get('blas_kernel')} kernel, CPU {facts.get('cpu')}"
        for language in LANGUAGES
        if (facts := report.environment.get(language))
    ]


def unavailable_lines(report: RunRecord) -> list[str]:
    """Say what did not run, and why."""
    by_reason = defaultdict(list)
    for each in report.implementations:
        if each.status != "ran":
            by_reason[each.reason].append(each.id)
    return [f"Not run, as {reason}: {', '.join(names)}" for reason, names in by_reason.items()]


def stale_lines(report: RunRecord) -> list[str]:
    """Name the expected findings that did not occur."""
    by_implementation = defaultdict(list)
    for name, cause in report.stale_expectations:
        by_implementation[name].append(cause)
    return [
        f"Expected but no longer found in {name}: {', '.join(causes)}"
        for name, causes in by_implementation.items()
    ]


def scope_lines(implementation: ImplementationRecord, scope: Scope) -> list[str]:
    """Say which fields of an implementation were judged, and what was left out."""
    fields = [_origin(implementation, name) for name in scope.judged]
    judged = f"Judged: {', '.join(fields) or 'no field'}."
    if scope.lacks(PROBABILITIES):
        judged += " No p-value was judged."
    if scope.lacks(STATISTICS):
        judged += " No statistic was judged."
    lines = [judged]
    if implementation.ignored:
        lines.append(f"Ignored: {', '.join(implementation.ignored)}.")
    return lines + [
        f"Skipped {counted(len(ids), 'case')}, as {reason}: {ids[0]}{', …' if ids[1:] else '.'}"
        for reason, ids in scope.skipped.items()
    ]


def coverage_lines(report: RunRecord, most_references: float = math.inf) -> list[str]:
    """Return `scope_lines` for each implementation. Too many references share two lines."""
    scopes = report.scopes()
    references = [each for each in report.ran if not each.own]
    shared = len(references) > most_references
    lines = [
        f"{each.id}: {' '.join(scope_lines(each, scopes[each.id]))}"
        for each in [each for each in report.ran if each.own] + references * (not shared)
    ]
    if shared:
        judged = dict.fromkeys(name for each in references for name in scopes[each.id].judged)
        lines.append(f"Judged in the references, where returned: {', '.join(judged)}.")
        skipped = Counter[str]()
        for each in references:
            skipped.update({reason: len(ids) for reason, ids in scopes[each.id].skipped.items()})
        if skipped:
            reasons = (f"{count:,} as {reason}" for reason, count in skipped.items())
            lines.append(f"Calls of a reference skipped: {'; '.join(reasons)}.")
    return lines


def gate_lines(report: RunRecord) -> list[str]:
    """Say how the gate was loosened."""
    if report.digits is None:
        return []
    return [f"With --digits {report.digits:g}, a field with that many correct digits passes."]


def _caveats(report: RunRecord) -> str:
    """Say what a pass does not cover."""
    own = {each.id: scope_of(each.id, report.cases) for each in report.ran if each.own}
    text = "" if report.digits is None else f"; judged to {report.digits:g} digits"
    for kind, fields in ("p-value", PROBABILITIES), ("statistic", STATISTICS):
        if lacking := [name for name, scope in own.items() if scope.lacks(fields)]:
            whose = "" if len(report.ran) == 1 else f" of {', '.join(lacking)}"
            text += f"; no {kind}{whose} was judged"
    return text


def _origin(implementation: ImplementationRecord, field: str) -> str:
    member = implementation.members.get(field, field)
    notes = [f"from {member}"] * (member != field)
    notes += ["recognised by its value"] * (field in implementation.recognised)
    return f"{field} ({', '.join(notes)})" if notes else field


def baseline_lines(report: RunRecord) -> list[str]:
    """Say how the results and the environment differ from the baseline's."""
    if report.baseline is None:
        return []
    states = Counter(
        "worse" if result.regressed else result.baseline for _, _, result in report.results()
    )
    states["worse"] += sum(map(len, report.baseline.lost.values()))
    compared = states.total() - states[None]
    line = (
        f"Against the baseline (factor {report.baseline.factor:g}): {states['worse']:,} worse, "
        f"{states['better']:,} better, {states['same']:,} the same, {states[None]:,} new"
    )
    if not report.shard and (gone := report.baseline.results - compared):
        line += f"; {gone:,} of its results were not run again"
    changes = [f"Environment changed: {change}" for change in report.baseline.environment_changes]
    return [line, *(changes or ["The environment is the baseline's."])]


def regression_lines(report: RunRecord) -> list[str]:
    """Describe each result that is worse than in the baseline."""
    return [f"{name} on {case.id}: {result.baseline}" for case, name, result in report.regressions]
