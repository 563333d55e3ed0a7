"""The tables on which every rendering opens."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crosst2.compare.records import SOUND_VERDICTS
from crosst2.report.distances import Distance, Spread, distances
from crosst2.report.model import RunRecord
from crosst2.report.numbers import counted, short_count

SPREADS = ("statistic: median", "worst", "p: median", "worst")


@dataclass
class Ulps:
    """A cell that holds a count of ULPs."""

    count: float

    def __str__(self) -> str:
        return short_count(self.count)

    @property
    def digits(self) -> float:
        """About how many of a double's 16 digits so many ULPs leave."""
        return max(0.0, 16 - math.log10(1 + abs(self.count)))


class Table(NamedTuple):
    """A titled table, whose first `left` columns hold text."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    left: int = 1


def agreement_tables(report: RunRecord) -> list[Table]:
    """Return the ULPs from the exact answer and, if several languages ran, between them."""
    found, counts = distances(report), report.verdict_counts()
    where = f"on {'real' if found.real_data else 'generated'} data ({counted(found.cases, 'case')})"
    rows = []
    for each in found.from_exact:
        tally = counts[each.implementation]
        faults = tally.total() - sum(tally[verdict] for verdict in SOUND_VERDICTS)
        rows.append([each.implementation, *_cells(each), f"{faults:,} of {tally.total():,}"])
    tables = [Table(f"ULPs from the exact answer {where}", ["", *SPREADS, "all faults"], rows)]
    if pairs := found.between_languages:
        rows = [[f"{each.implementation} to {each.to}", *_cells(each)] for each in pairs]
        tables.append(Table("ULPs between the languages on the same cases", ["", *SPREADS], rows))
    return tables


def _cells(distance: Distance) -> list[object]:
    def pair(spread: Spread | None) -> list[object]:
        return [Ulps(spread.median), Ulps(spread.worst)] if spread else ["–", "–"]

    return pair(distance.statistic) + pair(distance.pvalue)
