"""The answer to a comparison's question: how far each member lies from the reference's."""

from collections import defaultdict
from dataclasses import dataclass

from crosst2.compare.comparison import Member
from crosst2.report.distances import Spread, spread_of
from crosst2.report.model import RunRecord


@dataclass
class Gap:
    """One member of one implementation, over all cases.

    `worst_case` and `where` locate its worst element, and `noise` is the two sides' there, in
    ULPs. The reference has no `ulps`, and is listed only for its worst true error, `exact_ulps`.
    """

    implementation: str
    member: str
    verdict: str
    ulps: Spread | None
    worst_case: str
    where: str
    noise: float | None
    note: str
    exact_ulps: int | None


def gaps(report: RunRecord) -> list[Gap]:
    """Return each member's gap, in the order of the implementations, with the reference last."""
    assert report.comparison is not None
    reference = report.comparison.reference
    found: dict[str, dict[str, dict[str, Member]]] = {
        each.id: defaultdict(dict) for each in sorted(report.ran, key=lambda i: i.id == reference)
    }
    for case, name, result in report.results():
        for title, member in result.members.items():
            found[name][title][case.id] = member
    every = (
        _gap(name, title, by_case, report.verdicts, name == reference)
        for name, members in found.items()
        for title, by_case in members.items()
    )
    return [gap for gap in every if gap.implementation != reference or gap.exact_ulps is not None]


def _gap(
    name: str, title: str, by_case: dict[str, Member], verdicts: tuple[str, ...], is_reference: bool
) -> Gap:
    members = by_case.values()
    true_error = max((abs(m.exact_ulps) for m in members if m.exact_ulps is not None), default=None)
    if is_reference:
        return Gap(name, title, "reference", None, "", "", None, "", true_error)
    case, worst = max(
        by_case.items(), key=lambda pair: (verdicts.index(pair[1].verdict), pair[1].gap)
    )
    noises = [noise for noise in (worst.noise, worst.reference_noise) if noise is not None]
    ulps = spread_of({key: each.gap for key, each in by_case.items() if each.ulps is not None})
    noise = sum(noises) if noises else None
    return Gap(name, title, worst.verdict, ulps, case, worst.where, noise, worst.note, true_error)
