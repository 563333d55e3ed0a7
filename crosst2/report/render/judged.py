"""The sentences that say what a verdict rests on: what was judged, how, and what was not."""

import math
from collections import Counter

from crosst2.report.model import ImplementationRecord, RunRecord
from crosst2.report.numbers import counted
from crosst2.report.scope import PROBABILITIES, STATISTICS, Scope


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
    scopes, named = report.scopes(), sorted(report.judged, key=lambda each: not each.own)
    references = [each for each in named if not each.own]
    if shared := len(references) > most_references:
        named = [each for each in named if each.own]
    if report.comparison:
        # Its table names the members, so only what is not plain from that is left to say.
        named = [each for each in named if each.members or each.ignored or scopes[each.id].skipped]
    lines = [f"{each.id}: {' '.join(scope_lines(each, scopes[each.id]))}" for each in named]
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
    """Say what the results were held to, where that is not just the budget."""
    lines = [_recorded(report, each) for each in report.ran if each.recorded]
    if how := report.comparison:
        lines.append(
            f"Noise: how far the two sides move on {how.copies} copies of the input with other "
            f"last bits. Up to {how.multiple:g} times that is rounding."
        )
        if how.exact:
            lines.append(f"True errors rest on {how.exact}, and are settled, not certified.")
    if report.digits is not None:
        lines.append(f"With --digits {report.digits:g}, that many correct digits are enough.")
    return lines


def _recorded(report: RunRecord, implementation: ImplementationRecord) -> str:
    language = implementation.language
    # Where another function of its language ran, the environment is this run's.
    is_live = any(each.language == language and not each.recorded for each in report.ran)
    runtime = None if is_live else report.environment.get(language, {}).get("version")
    packages = (f"{name} {version}" for name, version in implementation.packages.items())
    versions = ", ".join(filter(None, (runtime, *packages))) or "unknown versions"
    return f"{implementation.id} did not run: its results are recorded, from {versions}."


def _origin(implementation: ImplementationRecord, field: str) -> str:
    member = implementation.members.get(field, field)
    notes = [f"from {'position ' * member.isdecimal()}{member}"] * (member != field)
    notes += ["recognised by its value"] * (field in implementation.recognised)
    return f"{field} ({', '.join(notes)})" if notes else field
