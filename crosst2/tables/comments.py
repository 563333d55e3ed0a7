"""Rows that are comments, and rows that only start like one."""

import re
from collections import Counter

import numpy as np

from crosst2.tables.column import Indices, TextColumn
from crosst2.tables.grid import Row
from crosst2.tables.table import Table, has_number

MARK = re.compile(r"(?!#(?:N/A|[A-Z/0]+[!?])$)(#+|//+|%+|;+|!+|\*+)(\s*)")
# The others may as well flag a footnote.
SURE_MARKS = "#/%"
DIGITS = re.compile(r"[+-]?[0-9][0-9.,]*")
SAMPLE_ROWS = 200


def find_comments(table: Table) -> Indices:
    """Return the rows that are comments. One that may also be data is refused."""
    first, rows, grid = table.column(0), table.rows, table.grid
    if grid.names is not None or not isinstance(first, TextColumn):
        return rows[:0]
    maybe = rows[first.starts_with(b"#/%;!*")[rows]].tolist()
    marked = [row for row in maybe if MARK.match(first.cell(row)) and row not in table.kept]
    if not marked:
        return rows[:0]
    others = np.setdiff1d(rows, marked, assume_unique=True)
    sound = [row for row in map(grid.row, others[:SAMPLE_ROWS]) if has_number(row)]
    numeric = [row for row in marked if has_number(grid.row(row))]
    models = sound or [grid.row(row) for row in numeric[-SAMPLE_ROWS:]]
    counts = {count for count, _ in Counter(len(row.cells) for row in models).most_common(1)}
    shapes = {_shape(row.cells[0]) for row in sound}

    doubtful = []
    for row in numeric:
        cell = first.cell(row)
        mark = MARK.match(cell)
        assert mark
        fits = bool(mark[2]) or _shape(cell[mark.end() :]) in shapes
        if grid.counts[row] in counts and not (sound and fits and cell[0] in SURE_MARKS):
            doubtful.append(row)
    # So many are labels such as #1, #2 and #ff0000.
    if len(doubtful) > 1 and 2 * len(doubtful) >= len(others) - 1:
        return np.setdiff1d(marked, doubtful)
    for row in doubtful:
        if len(others) and row > others[0]:
            table.refuse_row(
                row,
                f"{first.cell(row)[:60]!r} may start a comment or be data; "
                f"give {table.flag('skip', row)} or {table.flag('keep', row)}",
            )
    return np.array(marked)


def as_header(comment: Row, width: int) -> list[str] | None:
    """Return the names in a comment such as NumPy writes above `width` columns, if it holds any."""
    first, *rest = comment.cells
    while len(rest) >= width and not rest[-1]:
        rest.pop()
    if len(rest) + 1 == width:
        return [first.removeprefix("#").strip() or first, *rest]
    return rest if len(rest) == width and MARK.fullmatch(first) else None


def _shape(cell: str) -> str:
    return DIGITS.sub("9", cell.casefold())
