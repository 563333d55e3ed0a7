"""The statistics that people put below a table, and how nearly a row equals one of them."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from crosst2.stats.conversion import Doubles
from crosst2.tables.column import Indices
from crosst2.tables.quantities import Quantity

QUALIFIER = "(?:overall|grand|group|column|sample)"
SAMPLE_ROWS = 200
# Ratings go together, so a match on so coarse a scale is no coincidence, in however many columns.
COARSE = 0.2


class Statistic(NamedTuple):
    """`words` label only this; `short` labels are also names, states and sizes."""

    name: str
    compute: Callable[[Doubles], Any]
    words: str = "(?!)"
    short: str = "(?!)"

    def is_label(self, cell: str) -> bool:
        """Say whether a folded cell is one of the words, and little else."""
        return bool(re.fullmatch(rf"(?:{QUALIFIER} )?(?:{self.words})[.:=\s]*(?:[(±].*)?", cell))

    def may_be_label(self, cell: str) -> bool:
        """Say whether a folded cell holds one of the words, or is a short label."""
        return bool(re.search(rf"^(?:{self.short})[.:=\s]*$|\b(?:{self.words})\b", cell))


DEVIATION = r"std|st(?:d|andard)?\.? ?dev\w*"
MEAN_AND_SUM = (
    Statistic(
        "mean",
        np.mean,
        r"means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|平均|среднее",
        r"m|all|overall|m[eé]dia",
    ),
    Statistic(
        "sum",
        np.sum,
        r"(?:sub|grand )?totals?|sums?|summe|gesamt|somme|totale|totaal|合計|合计|итого",
        "all|overall",
    ),
)
SPREADS = (
    Statistic("median", np.median, "median"),
    Statistic("standard deviation", lambda x: x.std(ddof=1), DEVIATION, r"s\.?d"),
    Statistic("standard deviation", np.std, DEVIATION, r"s\.?d"),
    Statistic("standard error", lambda x: x.std() / (len(x) - 1) ** 0.5, "standard error", "sem?"),
    Statistic("variance", lambda x: x.var(ddof=1), "variance", "var"),
)
# Data often equal these, so they count only under their labels.
EXTREMES = (
    Statistic("minimum", np.min, short="min(?:imum)?"),
    Statistic("maximum", np.max, short="max(?:imum)?"),
    Statistic("count", len, short="count|n"),
)
STATISTICS = MEAN_AND_SUM + SPREADS + EXTREMES
ANY_LABEL = re.compile(
    "|".join(rf"^(?:{each.short})[.:=\s]*$|\b(?:{each.words})\b" for each in STATISTICS)
)


class Match(NamedTuple):
    """How often data would come so near, and how the row is written.

    `longer` says that it has more decimals than the data, and `rounded` that it is not exact.
    """

    chance: float
    longer: bool
    rounded: bool


@np.errstate(all="ignore")
def match(
    quantities: Sequence[Quantity], row: int, span: Indices, statistic: Statistic, labelled: bool
) -> Match | None:
    """Return None unless each of the row's numbers is the statistic of `span`, as it is written."""
    chance, longer, rounded = 1.0, False, False
    for each in quantities:
        if math.isnan(written := float(each.values[row])):
            continue
        values = each.values[span]
        if (gaps := np.isnan(values)).any():
            values = values[~gaps]
        if len(values) < 2:
            return None
        own, usual = _last_place(written), min(map(_last_place, values[:SAMPLE_ROWS].tolist()))
        slack = max(2.0**-45, 2.0 ** (1 - each.column.bits)) * abs(written)
        place = max(own if labelled else min(own, usual), 2 * slack)
        if not (error := abs(statistic.compute(values) - written)) <= place / 2 + slack:
            return None
        # The width over which another row of data would be spread; a sum lies far outside it.
        outside = max(written - values.max(), values.min() - written)
        width = max(2.5 * values.std(), outside * np.count_nonzero(values) ** 2)
        chance *= place / width if place < width * COARSE else 1.0
        longer, rounded = longer or own < usual, rounded or error > slack
    return Match(chance, longer, rounded)


def _last_place(value: float) -> float:
    return 1.0 if value.is_integer() else 10.0 ** int(Decimal(repr(value)).as_tuple().exponent)
