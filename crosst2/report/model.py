"""The record of a run: what was measured, and what follows from it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from crosst2.compare.baseline import (
    DEFAULT_FACTOR,
    differences,
    is_same_machine,
    lost_results,
    mark_changes,
)
from crosst2.compare.comparison import AGREEMENT_VERDICTS, Comparison
from crosst2.compare.records import VERDICTS, CaseRecord, Result
from crosst2.errors import InputError
from crosst2.report.findings import Finding, gather_findings, stale_expectations
from crosst2.report.scope import NO_FIELD, PROBABILITIES, STATISTICS, Scope, scope_of, why_skipped


@dataclass
class ImplementationRecord:
    """An implementation in a run. `status` is "ran", or "unavailable" with a `reason`.

    `expects` holds, by procedure, the causes that do not fail the run; `declared` holds those of
    them that are to be reported if they do not occur.

    `own` marks a user's function, as against a reference. `members` says which member of its
    result each field was read from, `recognised` lists the fields that were told by their value and
    not by their name, and `ignored` the members that are no field. `returned` describes what it
    returned, or raised, on an easy case. `recorded` says that it was not called: its results are
    those of an earlier report.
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
    recorded: bool = False


@dataclass
class Shard:
    """Part `index` of `count`; the whole run has `cases` cases, whose digest is `run`."""

    index: int
    count: int
    cases: int
    run: str


@dataclass
class BaselineRecord:
    """How a baseline was applied. It holds `results` results, of these `implementations`.

    `lost` lists, by the case's id, the implementations whose result it has and this run skips.
    """

    factor: float
    results: int
    environment_changes: list[str]
    implementations: list[str] = field(default_factory=list)
    lost: dict[str, list[str]] = field(default_factory=dict)


@dataclass(repr=False)
class RunRecord:
    """Every result of a run, and the verdicts that follow from them.

    `advisory` lists the kinds of fault that are shown but do not fail this run. A field with
    `digits` correct digits passed, whatever its budget. With a `comparison`, the implementations
    were held to one of them, and not to an exact answer.
    """

    environment: dict[str, Any]
    implementations: list[ImplementationRecord]
    cases: list[CaseRecord]
    alpha: float = 0.05
    shard: Shard | None = None
    baseline: BaselineRecord | None = None
    advisory: list[str] = field(default_factory=list)
    digits: float | None = None
    comparison: Comparison | None = None

    def __repr__(self) -> str:
        return f"<Report: {len(self.cases)} cases, {'passed' if self.passed else 'failed'}>"

    @property
    def passed(self) -> bool:
        """Whether no finding fails, and nothing is worse than in the baseline."""
        return all(finding.expected for finding in self.findings) and not self.regressions

    @property
    def findings(self) -> list[Finding]:
        """The faults, gathered by implementation and cause: users' first, then worst first."""
        expects = {each.id: each.expects for each in self.implementations}
        own = {each.id for each in self.implementations if each.own}
        return gather_findings(self.cases, expects, self.advisory, own)

    @property
    def ran(self) -> list[ImplementationRecord]:
        """The implementations that could be run."""
        return [each for each in self.implementations if each.status == "ran"]

    @property
    def judged(self) -> list[ImplementationRecord]:
        """Those that ran, but for a function that only gave a comparison its true values."""
        exact = self.comparison and self.comparison.exact
        if exact and not any(result.members for _, name, result in self.results() if name == exact):
            return [each for each in self.ran if each.id != exact]
        return self.ran

    @property
    def verdicts(self) -> tuple[str, ...]:
        """The verdicts that a result of this run can have, best first."""
        return AGREEMENT_VERDICTS if self.comparison else VERDICTS

    @property
    def stale_expectations(self) -> list[tuple[str, str]]:
        """Each implementation and cause that was declared as expected, but did not occur."""
        ran = {each.id: each.declared for each in self.ran}
        return [] if self.shard else stale_expectations(self.cases, ran)

    @property
    def regressions(self) -> list[tuple[CaseRecord, str, Result]]:
        """The results that are worse than in the baseline. A lost one's verdict is "skipped"."""
        if self.baseline is None:
            return []
        lost = [
            (case, name, Result("skipped", baseline=f"now skipped, as {why_skipped(case, name)}"))
            for case in self.cases
            for name in self.baseline.lost.get(case.id, ())
        ]
        return [found for found in self.results() if found[2].regressed] + lost

    def results(self) -> Iterator[tuple[CaseRecord, str, Result]]:
        """Yield each result with its case and its implementation's id."""
        return ((case, *named) for case in self.cases for named in case.results.items())

    def verdict_counts(self) -> dict[str, Counter[str]]:
        """Count the verdicts of each implementation. A comparison's reference has none."""
        reference = self.comparison and self.comparison.reference
        counts = {each.id: Counter[str]() for each in self.judged if each.id != reference}
        for _, name, result in self.results():
            if name in counts:
                counts[name][result.verdict] += 1
        return counts

    def scopes(self) -> dict[str, Scope]:
        """Return what was judged and what was skipped, for each implementation that ran."""
        return {each.id: scope_of(each.id, self.cases) for each in self.judged}

    def require_compared(self) -> None:
        """Raise `InputError` if no statistic or probability of a user's function was judged."""
        for each in self.ran:
            if each.own:
                scope = scope_of(each.id, self.cases)
                if scope.lacks(STATISTICS + PROBABILITIES):
                    raise InputError(self._why_unjudged(each, scope))
        if not any(self.results()):
            raise InputError(
                "nothing was compared: no implementation returned a field of these cases"
            )

    def require_baseline_in_common(self) -> None:
        """Raise `InputError` if the baseline says nothing of the run, or of one implementation.

        A reference that the baseline lacks is let through, as it may just have been installed.
        """
        if self.baseline is None:
            return
        tried = {name for _, name, _ in self.results()}
        compared = {name for _, name, result in self.results() if result.baseline}
        compared.update(*self.baseline.lost.values())
        held = ", ".join(self.baseline.implementations)
        advice = f"; it has results of {held}" if held else ""
        if not compared:
            raise InputError(
                f"the baseline has no case and implementation in common with this run{advice}"
            )
        for each in self.judged:
            is_owed = each.own or each.id in self.baseline.implementations
            if is_owed and each.id in tried - compared:
                raise InputError(
                    f"the baseline has no case in common with this run of {each.id}{advice}. "
                    "Run without the baseline once, and keep that report as the new one"
                )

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
        if (before := earlier._yardstick()) != (now := self._yardstick()):
            raise InputError(f"the baseline holds its results to {before}, and this run to {now}")
        same_machine = {
            each.id: is_same_machine(earlier._machine(each), self._machine(each))
            for each in self.implementations
        }
        mark_changes(self.cases, earlier.cases, same_machine, factor)
        held = Counter(name for _, name, _ in earlier.results())
        self.baseline = BaselineRecord(
            factor,
            held.total(),
            list(differences(earlier._facts(), self._facts())),
            list(held),
            lost_results(self.cases, earlier.cases, [each.id for each in self.ran]),
        )
        if not self.shard:
            self.require_baseline_in_common()

    def _why_unjudged(self, implementation: ImplementationRecord, scope: Scope) -> str:
        name = implementation.id
        results = [case.results[name] for case in self.cases if case.exact and name in case.results]
        messages = Counter(result.message for result in results if result.message)
        usual = messages.most_common(1)[0][0] if messages else implementation.returned
        if results and all(result.verdict == "refused" for result in results):
            return (
                f"every call of {name} raised an error: {usual}. "
                "If it takes other arguments, name them with --call"
            )
        facts = [f"only {', '.join(scope.judged)} could be judged"] if scope.judged else []
        if implementation.returned:
            facts.append(f"on an easy case: {implementation.returned}")
        if usual not in implementation.returned:
            facts.append(usual)
        facts += [f"{len(ids):,} skipped, as {reason}" for reason, ids in scope.skipped.items()]
        return (
            f"neither a statistic nor a probability of {name} was compared "
            f"({'; '.join(facts) or NO_FIELD}). "
            "Say which member is which field with --fields, or name its arguments with --call"
        )

    def _yardstick(self) -> str:
        return self.comparison.reference if self.comparison else "the exact answer"

    def _machine(self, implementation: ImplementationRecord) -> dict[str, Any]:
        runtime = self.environment.get(implementation.language, {})
        return {**runtime, "cpu": (self.environment.get("cpu"), runtime.get("cpu"))}

    def _facts(self) -> dict[str, Any]:
        own = {each.id: {"status": each.status, **each.packages} for each in self.implementations}
        return self.environment | own
