"""A grid with its header found: named columns of cells, and their numbers."""

import math
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from crosst2.errors import InputError
from crosst2.stats.inputs import Matrix
from crosst2.tables import numerals
from crosst2.tables.grid import Grid, Row, Stored
from crosst2.tables.options import ReadOptions
from crosst2.tables.source import read_grid

SAMPLE_ROWS = 200


def folded(text: str) -> str:
    """Return a name or label without differences of letter case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@dataclass
class Table:
    """Rows of equal length under `names`. A column without a header has the name ""."""

    source: str
    names: list[str]
    rows: list[Row]
    notes: list[str]
    decimal: str | None
    separator: str | None

    def title(self, column: int) -> str:
        """Return a column's name, or else its position."""
        return self.names[column] or f"V{column + 1}"

    def cells(self, column: int) -> list[str]:
        """Return one column."""
        return [row.cells[column] for row in self.rows]

    def find(self, name: str) -> int:
        """Return the column with this name, in any letter case, or at this position from 1."""
        titles = [self.title(column) for column in range(len(self.names))]
        found = [index for index, title in enumerate(titles) if title == name]
        found = found or [
            index for index, title in enumerate(titles) if folded(title) == folded(name)
        ]
        if len(found) > 1:
            places = " and ".join(str(index + 1) for index in found)
            raise InputError(
                f"{self.source}: columns {places} are both named {name!r}; give a position"
            )
        if not found and name.isdecimal() and 1 <= int(name) <= len(titles):
            return int(name) - 1
        if not found:
            listed = ", ".join(map(repr, titles[:40]))
            raise InputError(
                f"{self.source} has no column {name!r}; it has {listed}. "
                "If those are not its names, see --header-row, --sep and --encoding"
            )
        return found[0]

    def find_all(self, names: Sequence[str]) -> list[int]:
        """Return the columns `names`, each of which may also be a comma-separated list."""
        known = {folded(name) for name in self.names}
        parts = [
            p for name in names for p in ([name] if folded(name) in known else name.split(",")) if p
        ]
        columns = [self.find(part.strip()) for part in parts]
        if twice := [column for column, count in Counter(columns).items() if count > 1]:
            raise InputError(f"the column {self.title(twice[0])!r} is chosen twice")
        return columns

    def numbers(
        self, columns: Sequence[int], rows: Sequence[Row], missing_fix: str | None
    ) -> Matrix:
        """Return the doubles nearest to the cells.

        A missing value is an error that ends with `missing_fix`, or NaN if that is None.
        """
        decimal = self.decimal or self._decimal(columns, rows)
        matrix = np.empty((len(rows), len(columns)))
        for place, column in enumerate(columns):
            matrix[:, place] = [numerals.value(row.cells[column], decimal) for row in rows]
        for index, place in np.argwhere(~np.isfinite(matrix)):
            row, column = rows[index], columns[place]
            if math.isinf(matrix[index, place]):
                self.refuse(row, column, "is too large for a double")
            if numerals.is_number(row.cells[column]):
                self.refuse(row, column, f"lacks the decimal mark {decimal!r}; see --decimal")
            if not numerals.is_missing(row.cells[column]):
                self.refuse(
                    row, column, "is not a number; mend it, or choose other columns (--columns)"
                )
            if missing_fix is not None:
                self.refuse(row, column, f"is a missing value; {missing_fix}")
        return matrix

    def refuse(self, row: Row, column: int, problem: str) -> NoReturn:
        """Raise an error that names the row, the column and the cell."""
        cell = repr(row.cells[column][:60]) if row.cells[column] else "the empty cell"
        raise InputError(
            f"{self.source}, row {row.number}, column {self.title(column)!r}: {cell} {problem}"
        )

    def _decimal(self, columns: Sequence[int], rows: Sequence[Row]) -> str:
        """Find the decimal mark, and refuse a cell such as 1,234 that either mark would fit."""
        decimal = numerals.shown_decimal(
            row.cells[column] for row in self.rows for column in columns
        )
        if decimal is None and self.separator != ";":
            decimal = "."
        group = {".": ",", ",": ".", None: ".,"}[decimal]
        for column in columns:
            suspects = [row for row in rows if any(mark in row.cells[column] for mark in group)]
            suspects = [row for row in suspects if not isinstance(row.cells[column], Stored)]
            # A cell such as 1,234.5 shows that the column does group its thousands.
            if decimal and any(
                numerals.readings(row.cells[column]) == [decimal] for row in suspects
            ):
                continue
            for row in suspects:
                if len(numerals.readings(row.cells[column])) == 2:
                    self.refuse(
                        row, column, "can be read two ways; give --decimal . or --decimal ,"
                    )
        return decimal or "."


def read_table(file: str, options: ReadOptions, wanted: Collection[str] = ()) -> Table:
    """Read a table. Names that the user asked for, `wanted`, help to find its header."""
    grid = read_grid(file, options)
    position = _header_position(grid, options.header_row, wanted)
    rows = grid.rows[0 if position is None else position + 1 :]
    notes = list(grid.notes)
    if not rows:
        raise InputError(f"{grid.name} has a header but no rows")
    if position is None:
        names = [""] * max(_width(row) for row in rows)
        notes.append(f"{grid.name}: no header, so the columns are V1, V2, …; see --header-row")
    else:
        header = grid.rows[position]
        names = [" ".join(cell.split()) for cell in header.cells]
        if position:
            notes.append(
                f"{grid.name}: the header is row {header.number}; the rows above are not data"
            )
        # R writes each row's name first, and no header above it.
        one_more = Counter(_width(row) for row in rows).most_common(1)[0][0] == len(names) + 1
        if one_more and len({row.cells[0] for row in rows}) == len(rows):
            names.insert(0, "")
    for row in rows:
        if _width(row) > len(names):
            raise InputError(
                f"{grid.name}, row {row.number}: {_width(row)} cells under {len(names)} names; "
                "mend it, or see --sep, --decimal and --header-row"
            )
        # With aligned columns, nothing shows which cell of a short row is the absent one.
        if grid.separator == " " and len(row.cells) < len(names):
            raise InputError(
                f"{grid.name}, row {row.number}: {len(row.cells)} cells under {len(names)} names; "
                "write NA for a missing value, or see --sep and --header-row"
            )
        row.cells.extend([""] * (len(names) - len(row.cells)))
    return Table(grid.name, names, rows, notes, options.decimal, grid.separator)


def _width(row: Row) -> int:
    """Count the cells up to the last one that is not empty."""
    width = len(row.cells)
    while not row.cells[width - 1]:
        width -= 1
    return width


def _header_position(grid: Grid, given: int | None, wanted: Collection[str]) -> int | None:
    if given is not None:
        found = [index for index, row in enumerate(grid.rows) if row.number == given]
        if given and not found:
            raise InputError(f"{grid.name}: --header-row {given} is empty, or past the end")
        return found[0] if given else None
    sample = grid.rows[:SAMPLE_ROWS]
    if names := {folded(name) for name in wanted if not name.isdecimal()}:
        named = [i for i, row in enumerate(sample) if names <= {folded(cell) for cell in row.cells}]
        if named:
            return named[0]

    filled = [sum(map(bool, row.cells)) for row in sample]
    usual = Counter(reversed(filled)).most_common(1)[0][0]
    full = [index for index, count in enumerate(filled) if count >= max(usual - 1, min(usual, 2))]
    first = next((i for i in full if any(map(numerals.is_number, sample[i].cells))), None)
    if first is None:
        return full[0]
    candidates = [
        i for i in full if i < first and not all(map(numerals.is_missing, sample[i].cells))
    ]
    # Of several, a title is one that an empty row sets apart, or that has fewer cells.
    while len(candidates) > 1 and (
        sample[candidates[1]].number > sample[candidates[0]].number + 1
        or filled[candidates[0]] < filled[candidates[1]]
    ):
        candidates.pop(0)
    if len(candidates) > 1:
        numbers = " or ".join(str(sample[index].number) for index in candidates[:4])
        raise InputError(f"{grid.name}: the header may be row {numbers}; give --header-row")
    return candidates[0] if candidates else None
