"""Which columns are variables, when the user has not said."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from crosst2.errors import InputError
from crosst2.tables import numerals
from crosst2.tables.table import Table, folded

ID_NAME = re.compile(
    r"|#|id|(row|obs|observation|case|subject|subj|sample|participant|patient|record|line|item)"
    r"([ ._]?(id|no|nr|num|number|names?|#))?\.?|no\.?|nr\.?"
    r"|index|idx|unnamed: 0|\.\.\.1|.*[ ._]id|id[ ._].*"
)
CAMEL_CASE_ID = re.compile(r".*[a-z](ID|Id)")
SUMMARY_LABELS = frozenset(("total", "totals", "grand total", "sum", "mean", "average"))
# Fewer whole numbers than this are in a row by chance often enough.
RUN_LENGTH = 6


def default_columns(table: Table, taken: Collection[int] = ()) -> list[int]:
    """Return the numeric columns other than ids and `taken`, and note what is left out and why."""
    chosen, left_out = [], []
    for column in range(len(table.names)):
        if column in taken:
            continue
        cells = [cell for cell in table.cells(column) if not numerals.is_missing(cell)]
        if not any(map(numerals.is_quantity, cells)):
            if cells or table.names[column]:
                left_out.append(f"{table.title(column)!r} ({'text' if cells else 'empty'})")
        elif is_id(table, column):
            left_out.append(f"{table.title(column)!r} (an id or row number)")
        else:
            chosen.append(column)
    if left_out:
        table.notes.append(f"{table.source}: left out {', '.join(left_out)}; see --columns")
    if not chosen:
        found = f" Left out: {', '.join(left_out[:10])}." if left_out else ""
        raise InputError(f"{table.source} has no numeric variable.{found} See --columns and --sep")
    for column in chosen:
        if len(chosen) > 1 and _counts_up(table.cells(column)):
            raise InputError(
                f"{table.source}: the column {table.title(column)!r} counts up like a row number; "
                "say which columns are variables with --columns"
            )
    return chosen


def is_id(table: Table, column: int) -> bool:
    """Say whether a column has an id's name, and holds no fractions."""
    name = table.names[column]
    if not any(table.names) or not (
        ID_NAME.fullmatch(folded(name)) or CAMEL_CASE_ID.fullmatch(name)
    ):
        return False
    values = map(numerals.lone_value, table.cells(column))
    return all(value is None or value.is_integer() for value in values)


def refuse_summary_row(table: Table) -> None:
    """Raise an error if the last row is labelled as a total or a mean."""
    last = table.rows[-1]
    for column, cell in enumerate(last.cells):
        if folded(cell).rstrip(":") in SUMMARY_LABELS and table.cells(column).count(cell) == 1:
            table.refuse(last, column, "looks like a summary of the rows above; delete that row")


def _counts_up(cells: Sequence[str]) -> bool:
    """Say whether the cells rise by 1, at most starting again at 0 or 1."""
    if len(cells) < RUN_LENGTH or not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return False
    breaks = [int(after) for before, after in pairwise(cells) if int(after) != int(before) + 1]
    return all(start <= 1 for start in breaks) and len(cells) >= RUN_LENGTH * (len(breaks) + 1)
