"""A file's cells, whatever its format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from crosst2.errors import InputError
from crosst2.tables.column import Column, Indices, TextColumn, text_column

# A million rows of ten full-precision numbers take 200 MB.
MOST_BYTES = 256 * 2**20


class Row(NamedTuple):
    """A row's number as an editor or spreadsheet shows it, and its cells."""

    number: int
    cells: list[str]


@dataclass
class Grid:
    """Rows by position, and remarks for the user on how they were read.

    Each row has its number, its count of cells, and its width: the count up to the last cell that
    is not empty. `names` is None unless the format keeps the columns' names apart from the rows.
    """

    numbers: Indices
    counts: Indices
    widths: Indices
    column: Callable[[int], Column]
    row: Callable[[int], Row]
    names: list[str] | None = None
    separator: str | None = None
    notes: list[str] = field(default_factory=list)


def grid_of_cells(cells: TextColumn, numbers: Indices, counts: Indices) -> Grid:
    """Return the grid whose rows, of `counts` cells each, follow one another in `cells`."""
    firsts = np.cumsum(counts) - counts
    widths, open_rows = counts.copy(), np.flatnonzero(counts)
    while len(open_rows):
        open_rows = open_rows[cells.lengths[firsts[open_rows] + widths[open_rows] - 1] == 0]
        widths[open_rows] -= 1
        open_rows = open_rows[widths[open_rows] > 0]
    if not (kept := widths > 0).all():
        numbers, counts, widths, firsts = numbers[kept], counts[kept], widths[kept], firsts[kept]

    step = int(counts[-1]) if len(counts) else 0
    regular = np.array_equal(firsts, step * np.arange(len(counts))) and (counts == step).all()

    def column(index: int) -> Column:
        if regular and index < step and cells.numeric is None:
            view = slice(index, step * len(counts), step)
            return TextColumn(cells.buffer, cells.starts[view], cells.lengths[view])
        present = counts > index
        places = (firsts + index) * present
        numeric = None if cells.numeric is None else cells.numeric[places] & present
        lengths = cells.lengths[places] * present
        return TextColumn(cells.buffer, cells.starts[places], lengths, numeric)

    def row(position: int) -> Row:
        places = range(firsts[position], firsts[position] + counts[position])
        return Row(int(numbers[position]), list(map(cells.cell, places)))

    return Grid(numbers, counts, widths, column, row)


def flattened(rows: Sequence[Row]) -> tuple[TextColumn, Indices, Indices]:
    """Return the arguments of `grid_of_cells` for `rows`."""
    cells = text_column([cell for row in rows for cell in row.cells])
    numbers, counts = [row.number for row in rows], [len(row.cells) for row in rows]
    return cells, np.array(numbers, np.intp), np.array(counts, np.intp)


def grid_of_columns(named: Iterable[tuple[str, Column]]) -> Grid:
    """Return the grid of a format that stores columns. Its rows are numbered from 1."""
    pairs = list(named)
    columns = [column for _, column in pairs]
    if len(sizes := {len(column.filled()) for column in columns} or {0}) > 1:
        raise InputError("its columns are not equally long")
    counts = np.full(sizes.pop(), len(columns))

    def row(position: int) -> Row:
        return Row(position + 1, [column.cell(position) for column in columns])

    names = [" ".join(name.split()) for name, _ in pairs]
    return Grid(np.arange(len(counts)) + 1, counts, counts, columns.__getitem__, row, names)
