"""The sentences that every rendering of a report shares."""

from collections import Counter, defaultdict

from crosst2.bridges.launchers import LANGUAGES
from crosst2.report.findings import FAILING, Finding
from crosst2.report.model import RunRecord
from crosst2.report.numbers import counted
from crosst2.report.scope import PROBABILITIES, STATISTICS, scope_of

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
    scope = f"{counted(len(report.cases), 'case')}, {counted(len(report.judged), 'implementation')}"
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
        for facts in _runtimes(report)
    ]


def short_runtime_lines(report: RunRecord) -> list[str]:
    """Return the runtimes' versions and bridges, on one line."""
    names = [f"{facts.get('version')} ({facts.get('bridge')})" for facts in _runtimes(report)]
    return [f"Run in {', '.join(names)}."] if names else []


def _runtimes(report: RunRecord) -> list[dict[str, str]]:
    live = {each.language for each in report.ran if not each.recorded}
    return [facts for name in LANGUAGES if name in live and (facts := report.environment.get(name))]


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


def _caveats(report: RunRecord) -> str:
    """Say what a pass does not cover."""
    own = {each.id: scope_of(each.id, report.cases) for each in report.ran if each.own}
    text = "" if report.digits is None else f"; judged to {report.digits:g} digits"
    text += "".join(f"; {each.id} is recorded" for each in report.ran if each.recorded)
    for kind, fields in ("p-value", PROBABILITIES), ("statistic", STATISTICS):
        if lacking := [name for name, scope in own.items() if scope.lacks(fields)]:
            whose = "" if len(report.ran) == 1 else f" of {', '.join(lacking)}"
            text += f"; no {kind}{whose} was judged"
    return text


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
