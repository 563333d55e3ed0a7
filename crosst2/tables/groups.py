"""Splitting a table's rows into two groups by a column of labels."""

from collections.abc import Sequence

from crosst2.errors import InputError
from crosst2.tables import numerals
from crosst2.tables.grid import Row
from crosst2.tables.table import Table, folded

# Narrower than for numbers: "none" and "-" are common names for a control group.
MISSING_LABELS = frozenset(("", "na", "nan", "n/a", "#n/a", "<na>"))


def split_groups(
    table: Table, column: int, levels: Sequence[str] | None, omit: bool
) -> dict[str, list[Row]]:
    """Return the rows of two groups by label: in the order of `levels`, or of first appearance."""
    # Labels that differ only in spelling are one group, unless the user names both.
    strict = levels is not None and _key(levels[0]) == _key(levels[1])
    key = str.strip if strict else _key
    asked = [key(level) for level in levels or ()]
    groups: dict[str, list[Row]] = {}
    keys = {cell: key(cell) for cell in set(table.cells(column))}
    unlabelled = 0
    for row in table.rows:
        label = keys[row.cells[column]]
        if label not in MISSING_LABELS or label in asked:
            groups.setdefault(label, []).append(row)
        elif omit:
            unlabelled += 1
        else:
            table.refuse(row, column, "is a missing group; --nan-policy omit drops such rows")

    labels = {label: rows[0].cells[column] for label, rows in groups.items()}
    listed = ", ".join(map(repr, list(labels.values())[:12])) + ", …" * (len(labels) > 12)
    if levels is None and len(groups) > 2:
        third = list(groups.values())[2][0]
        problem = f"is a third group, of {len(groups)} ({listed}); choose two with --levels A B"
        table.refuse(third, column, problem)
    where = f"{table.source}: the column {table.title(column)!r}"
    if absent := [level for level in levels or () if key(level) not in groups]:
        raise InputError(f"{where} has no group {absent[0]!r} for --levels; it has {listed}")
    chosen = list(dict.fromkeys(asked or groups))
    if len(chosen) < 2:
        raise InputError(f"{where} must give two different groups; it has {listed or 'none'}")

    if unlabelled:
        table.notes.append(f"{table.source}: dropped {unlabelled} rows without a group")
    if others := sum(len(rows) for label, rows in groups.items() if label not in chosen):
        table.notes.append(f"{table.source}: left out {others} rows of other groups")
    for label in chosen:
        if len(spellings := sorted(cell for cell in keys if keys[cell] == label)) > 1:
            table.notes.append(
                f"{table.source}: took {', '.join(map(repr, spellings))} as one group"
            )
    return {labels[label]: groups[label] for label in chosen}


def _key(label: str) -> str:
    """Return what a label is compared by; 1, 1.0 and 1,0 are the same code."""
    number = numerals.lone_value(label.strip())
    return folded(label) if number is None or abs(number) >= 2**53 else repr(number)
