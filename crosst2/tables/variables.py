"""Which columns are variables, when the user has not said."""

from collections.abc import Collection

from crosst2.errors import InputError
from crosst2.tables import numerals
from crosst2.tables.names import is_id_name, listed
from crosst2.tables.table import Table
from crosst2.tables.units import resembles_number, split_unit


def default_columns(table: Table, taken: Collection[int] = ()) -> list[int]:
    """Return the numeric columns other than ids and `taken`, and note what is left out and why."""
    chosen, left_out = [], []
    for column in range(len(table.names)):
        if column in taken:
            continue
        if (reason := _reason_to_leave(table, column)) is None:
            chosen.append(column)
        elif table.names[column] or reason != "empty":
            left_out.append(f"{table.title(column)!r} ({reason})")
    if left_out:
        table.note(f"left out {listed(left_out)}; see --columns")
    if not chosen:
        found = f" Left out: {listed(left_out)}." if left_out else ""
        raise InputError(f"{table.source} has no numeric variable.{found} See --columns and --sep")
    return chosen


def is_id(table: Table, column: int) -> bool:
    """Say whether a column has an id's name, and holds no fractions."""
    if not any(table.names) or not is_id_name(table.names[column]):
        return False
    values = map(numerals.lone_value, table.sample(column))
    return all(value is None or value.is_integer() for value in values)


def numeric_share(table: Table, column: int) -> float:
    """Return the share of a column's cells, the missing ones aside, that resemble numbers."""
    cells = table.sample(column)
    return sum(n for cell, n in cells.items() if resembles_number(cell)) / max(cells.total(), 1)


def _reason_to_leave(table: Table, column: int) -> str | None:
    cells, stored = table.sample(column), table.column(column)
    if not cells:
        return "empty"
    if stored.categorical or all(cell in stored.labels for cell in cells):
        return "categories"
    is_text = numeric_share(table, column) <= 0.5
    stray = next(filter(_is_quantity, cells), None)
    if is_text and stray is None:
        return "text"
    if is_id(table, column):
        return "an id or row number"
    # In a short table, text may outnumber the numbers by a header's second row alone.
    if is_text and stray is not None and cells.total() > 3:
        row = table.rows[stored.cells(table.rows).index(stray)]
        raise InputError(
            f"{table.place(row, column)} is a number among text; say which columns are variables "
            f"with --columns, declare the text with --missing, or give {table.flag('skip', row)}"
        )
    if stray is None and all(map(split_unit, cells)) and 3 * len(cells) <= cells.total():
        raise InputError(
            f"{table.place(table.rows[0], column)} may be a number with a unit or, as the column "
            "has few values, a label; say which columns are variables with --columns"
        )
    return None


def _is_quantity(cell: str) -> bool:
    """Say whether a cell is a number, perhaps with a sign such as % or $ but not with a word."""
    found = split_unit(cell)
    return found is not None and not any(map(str.isalpha, found[1]))
