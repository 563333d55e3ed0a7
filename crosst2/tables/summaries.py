"""Rows that are the mean, the total or another summary of other rows.

A row of data may equal a mean by chance. So a match counts by how unlikely it is, and for more if
the row has a summary's label, lacks the label that the others have, stands apart, or has more
decimals than they.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from crosst2.stats.conversion import Doubles
from crosst2.tables import numerals
from crosst2.tables.column import Indices
from crosst2.tables.marks import folded
from crosst2.tables.quantities import Quantity
from crosst2.tables.table import Table, has_number

SURE_WORDS = (
    r"(?:sub|grand )?totals?|sums?|means?|averages?|avg|median|std|st(?:d|andard)?\.? ?dev\w*"
    r"|standard error|summe|gesamt|mittelwert|durchschnitt|moyenne|somme|totale|totaal|promedio"
    r"|合計|平均|合计|итого|среднее"
)
# These are also names, states and directions.
OTHER_WORDS = r"s\.?d|s\.?e|sem|var(?:iance)?|min(?:imum)?|max(?:imum)?|count|n|m|all|overall|media"
SURE_LABEL = re.compile(rf"(?:{SURE_WORDS})[.:=\s]*(?:\(.*\))?")
LABEL = re.compile(rf"(?:{OTHER_WORDS})[.:=\s]*|(?:.*\W)?(?:{SURE_WORDS})(?:[\W_].*)?")
Statistic = Callable[[Doubles], Any]
STATISTICS: dict[str, Statistic] = {"mean": np.mean, "sum": np.sum}
LABELLED_STATISTICS: dict[str, Statistic] = {
    **STATISTICS,
    "standard deviation": lambda values: values.std(ddof=1),
    "population standard deviation": np.std,
    "standard error": lambda values: values.std(ddof=1) / math.sqrt(len(values)),
    "variance": lambda values: values.var(ddof=1),
    "median": np.median,
    "minimum": np.min,
    "maximum": np.max,
    "count": len,
}
# A match is refused if its chance, times these for the signs that it shows, is below REFUSED.
REFUSED, REMARKED = 1e-6, 0.05
SURELY_LABELLED, LABELLED, UNLABELLED, APART, LONGER, ROUNDED = 1e-7, 1e-4, 1e-5, 1e-5, 1e-4, 1e-2
MANY_ROWS = 10_000
FOOTER_ROWS, MOST_SUSPECTS, SAMPLE_ROWS = 12, 40, 200


class Match(NamedTuple):
    """How often data would equal the statistic so nearly, and how the row is written."""

    chance: float
    longer: bool
    rounded: bool


def refuse_summaries(quantities: Sequence[Quantity], rows: Indices) -> None:
    """Refuse the first summary among `rows`, and remark on a last row that may be one."""
    table = quantities[0].table
    used = {each.index for each in quantities}
    others = [column for column in range(len(table.names)) if column not in used]
    texts = [column for column in others if table.sample(column)]
    start = _footer_start(table, rows)
    suspects = _suspects(table, rows[:start], texts)
    # A mean may have other summaries below it. In a long table each try costs a pass.
    last = range(max(start - (3 if len(rows) < MANY_ROWS else 1), 0), start)
    for at in sorted({0, *suspects, *last}):
        if at >= start or int(rows[at]) in table.kept:
            continue
        earlier = max((other for other in suspects if other < at), default=-1)
        # A subtotal goes back to the one before, and a summary on top covers all below it.
        spans = (
            [rows[1:start]] if at == 0 else [rows[:at], rows[earlier + 1 : at]][: 2 - (earlier < 0)]
        )
        for span in spans:
            _judge(quantities, rows, at, span, texts)
    if start < len(rows):
        _refuse(table, rows, start, "looks like a summary of the rows above")


def _judge(
    quantities: Sequence[Quantity], rows: Indices, at: int, span: Indices, texts: list[int]
) -> None:
    table, row = quantities[0].table, int(rows[at])
    label = _label(table, row)
    for name, statistic in (LABELLED_STATISTICS if label else STATISTICS).items():
        if len(span) < 2 or not (match := _match(quantities, row, span, statistic, bool(label))):
            continue
        weight = ROUNDED if match.rounded or name == "sum" else 1
        if label:
            weight = SURELY_LABELLED if re.search(SURE_WORDS, folded(label)) else LABELLED
        elif any(_has_own_label(table, row, span, column) for column in texts):
            continue
        weight *= UNLABELLED if any(_lacks_label(table, row, span, c) for c in texts) else 1
        weight *= APART if _stands_apart(table, rows, at) else 1
        weight *= LONGER if match.longer else 1
        what = f"the {name} of the rows {'above' if at else 'below'}"
        if match.chance * weight < REFUSED and match.chance < 1:
            _refuse(table, rows, at, f"looks like a summary: it is {what}")
        if match.chance < REMARKED and row == table.rows[-1]:
            table.note(
                f"row {table.grid.numbers[row]} equals {what}, and is taken as data; "
                f"if it is a summary, give {table.flag('skip', row)}"
            )


@np.errstate(all="ignore")
def _match(
    quantities: Sequence[Quantity],
    row: int,
    span: Indices,
    statistic: Statistic,
    labelled: bool,
) -> Match | None:
    """Return None unless each of the row's numbers is the statistic, as far as it is written."""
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
        if not (error := abs(statistic(values) - written)) <= place / 2 + slack:
            return None
        # The width over which another row of data would be spread; a sum lies far outside it.
        width = max(2.5 * values.std(), abs(written - values.mean()) * len(values) ** 2)
        chance *= min(1.0, place / width) if width else 1.0
        longer, rounded = longer or own < usual, rounded or error > slack
    return Match(chance, longer, rounded)


def _last_place(value: float) -> float:
    return 1.0 if value.is_integer() else 10.0 ** int(Decimal(repr(value)).as_tuple().exponent)


def _label(table: Table, row: int) -> str | None:
    return next((c for c in table.grid.row(row).cells if LABEL.fullmatch(folded(c))), None)


def _footer_start(table: Table, rows: Indices) -> int:
    """Return where the last rows begin whose labels alone show them to be summaries."""
    start = len(rows)
    for at in reversed(range(max(len(rows) - FOOTER_ROWS, 1), len(rows))):
        row = table.grid.row(rows[at])
        if int(rows[at]) in table.kept or (has_number(row) and not _label(table, rows[at])):
            break
        for column, cell in enumerate(row.cells):
            apart = _stands_apart(table, rows, at) and LABEL.fullmatch(folded(cell))
            if (apart or SURE_LABEL.fullmatch(folded(cell))) and has_number(row):
                # A group may be called "mean" or "average".
                start = at if table.column(column).cells(table.rows).count(cell) == 1 else start
    return start


def _suspects(table: Table, rows: Indices, texts: list[int]) -> list[int]:
    """Return the places of rows that have a summary's label, lack a label, or follow a gap."""
    found = {*(np.flatnonzero(np.diff(table.grid.numbers[rows[-FOOTER_ROWS:]]) > 1) + 1)}
    found = {int(at) + max(len(rows) - FOOTER_ROWS, 0) for at in found}
    for column in texts:
        found.update(np.flatnonzero(~table.column(column).filled()[rows])[:MOST_SUSPECTS].tolist())
    near = np.arange(len(rows))
    near = near if len(rows) <= 2 * SAMPLE_ROWS else np.r_[near[:SAMPLE_ROWS], near[-SAMPLE_ROWS:]]
    for column in range(len(table.names)):
        codes, words = table.column(column).coded(rows[near])
        labels = [code for code, word in enumerate(words) if _is_label(word)]
        found.update(near[np.isin(codes, labels)][:MOST_SUSPECTS].tolist())
    return sorted(found)[:MOST_SUSPECTS]


def _is_label(cell: str) -> bool:
    return not numerals.PLAIN.fullmatch(cell) and bool(LABEL.fullmatch(folded(cell)))


def _lacks_label(table: Table, row: int, span: Indices, column: int) -> bool:
    filled = table.column(column).filled()
    return not filled[row] and filled[span].mean() > 0.8


def _has_own_label(table: Table, row: int, span: Indices, column: int) -> bool:
    """Say whether the row continues a column of ids, as r9 does after r1 to r8."""
    own, others = table.column(column).cell(row), table.column(column).cells(span[-SAMPLE_ROWS:])
    shapes = {re.sub(r"\d+", "9", cell) for cell in (own, *others)}
    return len(shapes) == 1 and len({own, *others}) == len(others) + 1


def _stands_apart(table: Table, rows: Indices, at: int) -> bool:
    """Say whether an empty row lies above this one, though none lies above those before it."""
    row = int(rows[at])
    gaps = np.diff(table.grid.numbers[max(row - 3, 0) : row + 1]) > 1
    return at > 0 and len(gaps) > 1 and bool(gaps[-1]) and not gaps[:-1].any()


def _refuse(table: Table, rows: Indices, at: int, problem: str) -> None:
    row, *below = rows[at : at + FOOTER_ROWS].tolist()
    last = row
    for other in _summaries_below(table, row, below):
        last = other
    label = _label(table, row)
    table.refuse_row(
        row,
        f"{repr(label) if label else 'this row'} {problem}; leave it out with "
        f"{table.flag('skip', row, last)}, or give {table.flag('keep', row)} if it is data",
    )


def _summaries_below(table: Table, row: int, below: list[int]) -> Iterator[int]:
    for other in below:
        if other != row + 1 or not (_label(table, other) or not has_number(table.grid.row(other))):
            return
        yield (row := other)
