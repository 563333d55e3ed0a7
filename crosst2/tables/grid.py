"""A file's cells, whatever its format."""

from typing import NamedTuple

# A million rows of ten full-precision numbers take 200 MB.
MOST_BYTES = 256 * 2**20


class Row(NamedTuple):
    """A row's number as an editor or spreadsheet shows it, and its cells."""

    number: int
    cells: list[str]


class Grid(NamedTuple):
    """The rows that are not empty, and remarks for the user on how they were read."""

    name: str
    rows: list[Row]
    notes: list[str]
    separator: str | None = None


class Stored(str):
    """A number that a workbook stores as a number, so that no decimal mark is in question."""

    __slots__ = ()
