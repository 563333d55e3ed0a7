"""Faulty results, gathered by implementation and cause."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from crosst2.compare.causes import CAUSES, FAULTS, Cause
from crosst2.compare.records import (
    CHANGES_ARGUMENTS,
    MISSING_FIELD,
    SOUND_VERDICTS,
    CaseRecord,
    Result,
)
from crosst2.report.numbers import signed_ulps

FAILING, ADVICE, EXPECTED = STATUSES = ("failing", "advice", "expected")


@dataclass
class Finding:
    """One cause in one implementation. `worst` is the case in which it does most harm.

    `expected` says that it does not fail the run: it was declared, or it is only advice, and then
    `advisory` is set too.
    """

    implementation: str
    cause: str
    expected: bool
    worst: CaseRecord
    cases: int = 0
    decisions_changed: int = 0
    advisory: bool = False

    @property
    def status(self) -> str:
        """One of `STATUSES`."""
        return ADVICE if self.advisory else EXPECTED if self.expected else FAILING

    @property
    def advice(self) -> Cause:
        """What the cause means, and how to mend it."""
        return (CAUSES | FAULTS).get(self.cause, CAUSES["unexplained"])

    @property
    def evidence(self) -> str:
        """What happened in the worst case."""
        return describe(self.worst, self.worst.results[self.implementation], self.cause)


def faults(result: Result) -> list[str]:
    """Return what a result must answer for: its causes, or else its verdict."""
    if result.verdict in SOUND_VERDICTS:
        return []
    return result.causes or [result.verdict]


def lapses(result: Result) -> list[str]:
    """Return what is wrong with a call apart from its numbers."""
    return [MISSING_FIELD] * bool(result.missing) + [CHANGES_ARGUMENTS] * result.changed_arguments


def is_expected(case: CaseRecord, result: Result, cause: str, expects: Sequence[str]) -> bool:
    """Say whether a fault is declared, or is a fair refusal of an input that leaves no digits."""
    fair = cause == "ill-conditioned" and case.leaves_no_digits
    return fair or cause in expects or (result.verdict in expects and cause not in lapses(result))


def status_of(
    case: CaseRecord, result: Result, cause: str, expects: Sequence[str], advisory: Collection[str]
) -> str:
    """Return which of `STATUSES` a fault has."""
    if is_expected(case, result, cause, expects):
        return EXPECTED
    return ADVICE if (cause if cause in lapses(result) else result.advice) in advisory else FAILING


def gather_findings(
    cases: Sequence[CaseRecord],
    expects: Mapping[str, Mapping[str, Sequence[str]]],
    advisory: Collection[str] = (),
) -> list[Finding]:
    """Return the findings in the order of `STATUSES`, then by how much they mislead."""
    found: dict[tuple[str, str, str], Finding] = {}
    harms: dict[tuple[str, str, str], tuple[float, ...]] = {}
    for case, name, result, cause in _each_fault(cases):
        status = status_of(case, result, cause, expects[name].get(case.procedure, ()), advisory)
        key, harm = (name, cause, status), _harm(case, result)
        if key not in found:
            found[key] = Finding(name, cause, status != FAILING, case, advisory=status == ADVICE)
        finding = found[key]
        finding.cases += 1
        finding.decisions_changed += result.changes_decision and cause not in lapses(result)
        if harm < harms.setdefault(key, harm):
            finding.worst, harms[key] = case, harm
    order = sorted(found, key=lambda key: (STATUSES.index(key[2]), harms[key], -found[key].cases))
    return [found[key] for key in order]


def stale_expectations(
    cases: Sequence[CaseRecord], declared: Mapping[str, Sequence[str]]
) -> list[tuple[str, str]]:
    """Return the declared causes that no result shows."""
    seen = {
        (name, word)
        for _, name, result, cause in _each_fault(cases)
        for word in (cause, result.verdict)
    }
    pairs = ((name, cause) for name, causes in declared.items() for cause in causes)
    return [pair for pair in pairs if pair not in seen]


def describe(case: CaseRecord, result: Result, cause: str | None = None) -> str:
    """Say in one line what is wrong with a result, by one `cause` or by all."""
    if cause == MISSING_FIELD:
        return f"it leaves out {', '.join(result.missing)}, which it returns on other cases"
    if cause == CHANGES_ARGUMENTS:
        return "it wrote to its arguments"
    parts = [result.message] if result.message else []
    name = case.worst_field(result)
    if name is not None:
        distance = f" ({signed_ulps(result.ulps[name])} ULP)" if name in result.ulps else ""
        parts.append(f"{name} is {result.values[name]!r}, not {case.exact[name]!r}{distance}")
    details = (text for key, text in result.details.items() if cause in (key, None))
    parts += [text for text in details if not any(part.startswith(text) for part in parts)]
    return "; ".join(parts) or result.verdict


def _each_fault(cases: Sequence[CaseRecord]) -> Iterator[tuple[CaseRecord, str, Result, str]]:
    for case in cases:
        for name, result in case.results.items():
            for cause in faults(result) + lapses(result):
                yield case, name, result, cause


def _harm(case: CaseRecord, result: Result) -> tuple[float, ...]:
    """Order faults: on real data first, then a changed decision, then the fewest correct digits.

    Overflow takes values that hardly anyone has, and an error or NaN at least shows.
    """
    name = case.worst_field(result)
    is_number = name in result.ulps and name != "logpvalue"
    digits = case.digits(result)[name] if name else 0.0
    exotic, made_up = "overflow" in result.details, case.axis is not None
    return exotic, made_up, not result.changes_decision, not is_number, digits, len(result.details)
