"""Comparing results with an earlier run's."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from crosst2.compare.records import SOUND_VERDICTS, CaseRecord, Result
from crosst2.compare.ulp import ulp_distance
from crosst2.procedures.common.budget import UNIT_ROUNDOFF

DEFAULT_FACTOR = 10.0
# Four bits: what a reordered sum or another libm does to a well-conditioned statistic.
LAST_BITS_ULPS = 16
# What sets the order of sums. Where these differ, any error within budget is a fresh draw.
MACHINE_FACTS = ("cpu", "blas", "blas_kernel")
SEVERITY = {"exact": 0, "within-budget": 0, "beyond-budget": 1, "refused": 1, "crashed": 2}

Facts = Mapping[str, Any]


def mark_changes(
    cases: Sequence[CaseRecord],
    earlier: Sequence[CaseRecord],
    same_machine: Mapping[str, bool],
    factor: float,
) -> None:
    """Set `baseline` on each result that `earlier` has too; `same_machine` is by implementation."""
    for case, old in _paired(cases, earlier):
        for name, result in case.results.items():
            result.baseline = None
            if name in old:
                change = _Change(case, same_machine[name], factor)
                worse = change.worsening(old[name], result)
                better = not worse and change.worsening(result, old[name])
                result.baseline = worse or ("better" if better else "same")


def lost_results(
    cases: Sequence[CaseRecord], earlier: Sequence[CaseRecord], ran: Sequence[str]
) -> dict[str, list[str]]:
    """Return, by the case's id, those of `ran` that had a result in `earlier` and now have none."""
    return {
        case.id: names
        for case, old in _paired(cases, earlier)
        if (names := [name for name in ran if name in old and name not in case.results])
    }


def is_same_machine(old: Facts, new: Facts) -> bool:
    """Say whether two runtimes should agree to the last bit."""
    return all(old.get(name) == new.get(name) for name in MACHINE_FACTS)


def differences(old: Facts, new: Facts, path: str = "") -> Iterator[str]:
    """Yield a line for each fact that differs between two nested mappings."""
    for key in {**old, **new}:
        before, after = old.get(key), new.get(key)
        if isinstance(before, Mapping) and isinstance(after, Mapping):
            yield from differences(before, after, f"{path}{key} ")
        elif before != after:
            sides = (
                "present" if isinstance(s, Mapping) else s or "absent" for s in (before, after)
            )
            yield f"{path}{key}: {' → '.join(map(str, sides))}"


def _paired(
    cases: Sequence[CaseRecord], earlier: Sequence[CaseRecord]
) -> Iterator[tuple[CaseRecord, Mapping[str, Result]]]:
    """Yield each case with its earlier results."""
    before = {(case.id, case.procedure): case for case in earlier}
    for case in cases:
        old = before.get((case.id, case.procedure))
        # A case whose exact answer differs has other data, whatever its id.
        yield case, old.results if old and _same_answer(old, case) else {}


def _same_answer(old: CaseRecord, new: CaseRecord) -> bool:
    shared = [name for name in old.exact if name in new.exact]
    both = bool(old.exact) == bool(new.exact)
    return both and all(old.exact[name] == new.exact[name] for name in shared)


class _Change:
    def __init__(self, case: CaseRecord, same_machine: bool, factor: float) -> None:
        self.case, self.same_machine, self.factor = case, same_machine, factor

    def worsening(self, old: Result, new: Result) -> str | None:
        verdicts = f"{old.verdict} became {new.verdict}"
        if new.verdict == "crashed":
            return verdicts if old.verdict != "crashed" else None
        # On such input, whether a solver gives up, and what it returns if not, is in the last bit.
        if not self.same_machine and (self.case.no_answer or self.case.leaves_no_digits):
            return None
        moved = [name for name in new.values if not self._is_noise(name, old, new)]
        if SEVERITY[new.verdict] > SEVERITY[old.verdict] and (moved or not new.wrong):
            return verdicts
        if not new.values and self.case.exact:
            return verdicts if old.verdict in SOUND_VERDICTS else None
        for name in old.ulps:
            if name not in new.ulps:
                return f"{name} is no longer returned as a number"
            before, after = abs(old.ulps[name]), abs(new.ulps[name])
            if name in moved and after >= self.factor * max(before, 1):
                return f"the error in {name} grew from {before:,} to {after:,} ULP"
        return None

    def _is_noise(self, name: str, old: Result, new: Result) -> bool:
        if name not in old.ulps or name not in new.ulps:
            return False
        noise = LAST_BITS_ULPS
        if not self.same_machine:
            noise = max(noise, 2 * self.case.budget_ulps(name))
            on_next_step = abs(old.values[name] - new.values[name]) <= 2 * UNIT_ROUNDOFF
            if on_next_step and "tail-cancellation" in {*old.details} & {*new.details}:
                return True
        elif name in ("pvalue", "logpvalue") and self._is_noise("statistic", old, new):
            # A statistic's last bits move a far tail, and its routine's roundings, by much more.
            moved = old.values["statistic"] != new.values["statistic"]
            noise = max(noise, self.case.budget_ulps(name)) if moved else noise
        return abs(ulp_distance(old.values[name], new.values[name])) <= noise
