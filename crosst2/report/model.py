"""The record of a run: what was measured, and what follows from it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from crosst2.compare.baseline import DEFAULT_FACTOR, differences, is_same_machine, mark_changes
from crosst2.compare.records import CaseRecord, Result
from crosst2.errors import InputError
from crosst2.report.findings import Finding, gather_findings, stale_expectations


@dataclass
class ImplementationRecord:
    """An implementation in a run. `status` is "ran", or "unavailable" with a `reason`.

    `expects` holds, by procedure, the causes that do not fail the run; `declared` holds those of
    them that are to be reported if they do not occur.

    `own` marks a user's function, as against a reference. `members` says which member of its
    result each field was read from, `recognised` lists the fields that were told by their value and
    not by their name, and `ignored` the members that are no field. `returned` describes what it
    returned, or raised, on an easy case.
    """

    id: str
    language: str
    status: str
    bridge: str | None = None
    reason: str | None = None
    packages: dict[str, str] = field(default_factory=dict)
    expects: dict[str, list[str]] = field(default_factory=dict)
    declared: list[str] = field(default_factory=list)
    own: bool = False
    members: dict[str, str] = field(default_factory=dict)
    recognised: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    returned: str = ""


@dataclass
class Shard:
    """Part `index` of `count`; the whole run has `cases` cases, whose digest is `run`."""

    index: int
    count: int
    cases: int
    run: str


@dataclass
class BaselineRecord:
    """How a baseline was applied: `results` is how many it holds."""

    factor: float
    results: int
    environment_changes: list[str]


@dataclass(repr=False)
class RunRecord:
    """Every result of a run, and the verdicts that follow from them.

    `advisory` lists the kinds of fault that are shown but do not fail this run. A field with
    `digits` correct digits passed, whatever its budget.
    """

    environment: dict[str, Any]
    implementations: list[ImplementationRecord]
    cases: list[CaseRecord]
    alpha: float = 0.05
    shard: Shard | None = None
    baseline: BaselineRecord | None = None
    advisory: list[str] = field(default_factory=list)
    digits: float | None = None

    def __repr__(self) -> str:
        return f"<Report: {len(self.cases)} cases, {'passed' if self.passed else 'failed'}>"

    @property
    def passed(self) -> bool:
        """Whether every finding is expected, and nothing is worse than in the baseline."""
        return all(finding.expected for finding in self.findings) and not self.regressions

    @property
    def findings(self) -> list[Finding]:
        """The faults, gathered by implementation and cause, worst first."""
        return gather_findings(self.cases, {each.id: each.expects for each in self.implementations})

    @property
    def stale_expectations(self) -> list[tuple[str, str]]:
        """Each implementation and cause that was declared as expected, but did not occur."""
        ran = {each.id: each.declared for each in self.implementations if each.status == "ran"}
        return [] if self.shard else stale_expectations(self.cases, ran)

    @property
    def regressions(self) -> list[tuple[CaseRecord, str, Result]]:
        """The results that are worse than in the baseline."""
        return [found for found in self.results() if found[2].regressed] if self.baseline else []

    def results(self) -> Iterator[tuple[CaseRecord, str, Result]]:
        """Yield each result with its case and its implementation's id."""
        return ((case, *named) for case in self.cases for named in case.results.items())

    def verdict_counts(self) -> dict[str, Counter[str]]:
        """Count the verdicts of each implementation that ran."""
        counts = {each.id: Counter[str]() for each in self.implementations if each.status == "ran"}
        for _, name, result in self.results():
            counts[name][result.verdict] += 1
        return counts

    def case(self, name: str) -> CaseRecord:
        """Return the case with the id `name`."""
        for case in self.cases:
            if case.id == name:
                return case
        raise KeyError(name)

    def compare_with(self, earlier: "RunRecord", factor: float = DEFAULT_FACTOR) -> None:
        """Mark each result as the same as in `earlier`, better or worse. Worse fails the report."""
        if not factor >= 1:
            raise InputError(f"the factor must be at least 1, not {factor}")
        same_machine = {
            each.id: is_same_machine(earlier._machine(each), self._machine(each))
            for each in self.implementations
        }
        mark_changes(self.cases, earlier.cases, same_machine, factor)
        if not (self.shard or any(result.baseline for _, _, result in self.results())):
            raise InputError("the baseline has no case and implementation in common with this run")
        changes = list(differences(earlier._facts(), self._facts()))
        self.baseline = BaselineRecord(factor, sum(1 for _ in earlier.results()), changes)

    def _machine(self, implementation: ImplementationRecord) -> dict[str, Any]:
        runtime = self.environment.get(implementation.language, {})
        return {**runtime, "cpu": (self.environment.get("cpu"), runtime.get("cpu"))}

    def _facts(self) -> dict[str, Any]:
        own = {each.id: {"status": each.status, **each.packages} for each in self.implementations}
        return self.environment | own
