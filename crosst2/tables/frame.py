"""A whole table as named, typed columns, for functions that take any data."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from crosst2.tables import numerals
from crosst2.tables.options import ReadOptions
from crosst2.tables.table import Table, read_table

BOOLEANS = {"true": True, "false": False}


class Variable(NamedTuple):
    """A column's floats, integers of any size, booleans or texts. A missing value is None."""

    name: str
    kind: Literal["number", "integer", "boolean", "text"]
    values: list[Any]


def read_frame(
    file: str, options: ReadOptions, choices: Sequence[Sequence[str]] = ()
) -> tuple[list[list[Variable]], list[str]]:
    """Return the columns that each of `choices` names, and notes on how they were read.

    Without `choices` there is one set of columns: all of them.
    """
    table = read_table(file, options, [name for names in choices for name in names])
    sets = [table.find_all(names) for names in choices] or [list(range(len(table.names)))]
    return [[_variable(table, column) for column in columns] for columns in sets], table.notes


def _variable(table: Table, column: int) -> Variable:
    name = table.title(column)
    cells = [None if numerals.is_missing(cell) else cell for cell in table.cells(column)]
    present = [cell for cell in cells if cell]
    if present and all(cell.casefold() in BOOLEANS for cell in present):
        return Variable(name, "boolean", [cell and BOOLEANS[cell.casefold()] for cell in cells])
    if 2 * sum(map(numerals.is_quantity, present)) < len(present):
        return Variable(name, "text", cells)
    if present and all(cell.removeprefix("-").isdecimal() for cell in present):
        return Variable(name, "integer", [cell and int(cell) for cell in cells])
    values = table.numbers([column], table.rows, None).ravel().tolist()
    return Variable(name, "number", [None if value != value else value for value in values])
