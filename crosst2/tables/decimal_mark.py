"""Whether a table's numbers have decimal points or decimal commas."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from crosst2.tables import numerals
from crosst2.tables.column import Indices
from crosst2.tables.table import Table
from crosst2.tables.units import split_unit

VOTING_COLUMNS = 50
TWO_WAYS = "can be read two ways; give --decimal . or --decimal ,"


def shown_decimal(table: Table, columns: Sequence[int]) -> str:
    """Return the mark of most cells that can be read only one way, and otherwise the point."""
    voters = columns[:VOTING_COLUMNS]
    votes = _votes(pair for column in voters for pair in table.sample(column).items())
    # Semicolons suggest decimal commas, so that 1.234 may be a thousand and more.
    semicolons = table.grid.separator == ";"
    # In a long table, the few cells that show a mark may lie outside the sample.
    for mark in "" if votes else ",." if semicolons else ".":
        for column, rows in _not_plain(table, columns, mark):
            words = table.column(column).coded(rows)[1]
            votes += _votes((word, 1) for word in words)
    if votes:
        return votes.most_common(1)[0][0]
    for column, rows in _not_plain(table, columns if semicolons else (), ","):
        for row in rows.tolist():
            if is_ambiguous(table.column(column).cell(row), "."):
                table.refuse(row, column, TWO_WAYS)
    return "."


def is_ambiguous(cell: str, mark: str) -> bool:
    """Say whether `mark` is in the cell, and may be its decimal mark or part its thousands."""
    return mark in numerals.tidied(cell) and len(_marks(cell)) == 2


def _not_plain(table: Table, columns: Sequence[int], mark: str) -> Iterator[tuple[int, Indices]]:
    for column, values in zip(columns, table.plain(columns, mark), strict=True):
        yield column, table.rows[np.isnan(values)[table.rows]]


def _votes(counted: Iterable[tuple[str, int]]) -> Counter[str]:
    votes: Counter[str] = Counter()
    for cell, count in counted:
        if len(marks := _marks(cell)) == 1:
            votes[marks[0]] += count
    return votes


def _marks(cell: str) -> list[str]:
    """Return the decimal marks under which a cell that was written as text is a number."""
    found = None if isinstance(cell, numerals.Stored) else split_unit(cell)
    return numerals.readings(found[0]) if found else []
