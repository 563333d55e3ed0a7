"""Which rows and columns make up each sample."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crosst2.errors import InputError
from crosst2.stats import labels
from crosst2.tables.column import Indices
from crosst2.tables.groups import split_groups
from crosst2.tables.identifiers import refuse_ids
from crosst2.tables.layout import Layout
from crosst2.tables.marks import folded
from crosst2.tables.names import listed
from crosst2.tables.quantities import Quantity, read_quantities
from crosst2.tables.summaries import refuse_summaries
from crosst2.tables.table import Table
from crosst2.tables.variables import default_columns


class Part(NamedTuple):
    """The cells of one sample."""

    name: str
    table: Table
    rows: Indices
    quantities: list[Quantity]

    @property
    def titles(self) -> list[str]:
        """The names of its columns."""
        return [self.table.title(each.index) for each in self.quantities]


def find_parts(tables: Sequence[Table], layout: Layout) -> list[Part]:
    """Return the one or two samples that `layout` describes."""
    if len(tables) == 2:
        return _by_file(tables, layout)
    table = tables[0]
    if layout.group is not None:
        return _by_group(table, layout, table.find(layout.group))
    if layout.paired is None and not layout.against:
        return [_whole(table, layout)]
    return _side_by_side(table, layout)


def data_columns(table: Table, columns: Sequence[int]) -> list[Quantity]:
    """Read columns, and refuse a row that summarises the others."""
    quantities = read_quantities(table, columns)
    refuse_summaries(quantities, table.rows)
    return quantities


def _chosen(table: Table, layout: Layout, taken: Sequence[int] = ()) -> list[int]:
    ids = table.find_all([layout.id]) if layout.id else []
    columns = table.find_all(layout.columns or ()) or default_columns(table, [*taken, *ids])
    if both := [column for column, roles in Counter([*columns, *taken, *ids]).items() if roles > 1]:
        raise InputError(f"the column {table.title(both[0])!r} cannot have two roles")
    return columns


def _whole(table: Table, layout: Layout) -> Part:
    quantities = data_columns(table, _chosen(table, layout))
    if not layout.columns:
        refuse_ids(quantities, [table.rows])
    return Part(table.source, table, table.rows, quantities)


def _by_group(table: Table, layout: Layout, column: int) -> list[Part]:
    quantities = data_columns(table, _chosen(table, layout, [column]))
    groups = split_groups(table, column, layout.levels, layout.omit)
    for group in groups:
        refuse_summaries(quantities, group.rows)
    if not layout.columns:
        refuse_ids(quantities, [group.rows for group in groups])
    return [Part(group.name, table, group.rows, quantities) for group in groups]


def _side_by_side(table: Table, layout: Layout) -> list[Part]:
    second = table.find_all(layout.paired or layout.against or ())
    first = _chosen(table, layout, second)
    both = data_columns(table, first + second)
    if not layout.columns:
        refuse_ids(both[: len(first)], [table.rows])
    count = 1 if not second and len(first) == 2 else len(first)
    if 2 * count != len(both):
        option = "--against" if layout.against else "--paired"
        raise InputError(f"give equally many columns: --columns A1 B1 {option} A2 B2")
    one = Part("first", table, table.rows, both[:count])
    other = Part("second", table, table.rows, both[count:])
    if not layout.against:
        return [one, other]
    return [_own_length(part._replace(name=listed(part.titles))) for part in (one, other)]


def _own_length(part: Part) -> Part:
    """End a group at its last filled row, as it may be shorter than the one beside it."""
    filled = np.any([each.column.filled()[part.rows] for each in part.quantities], axis=0)
    rows = part.rows[: len(filled) - filled[::-1].argmax()]
    if len(rows) < len(part.rows):
        refuse_summaries(part.quantities, rows)
    return part._replace(rows=rows)


def _by_file(tables: Sequence[Table], layout: Layout) -> list[Part]:
    one, other = (_whole(table, layout) for table in tables)
    names = [list(map(folded, part.titles)) for part in (one, other)]
    named = all(any(table.names) for table in tables)
    if names[0] != names[1] and sorted(names[0]) == sorted(names[1]):
        order = labels.positions(names[0], names[1], one.name, other.name)
        return [one, other._replace(quantities=[other.quantities[place] for place in order])]
    by_position = not named or len(names[0]) == 1 or layout.columns
    if len(names[0]) != len(names[1]) or not (by_position or names[0] == names[1]):
        raise InputError(
            f"the files' columns differ: {one.name} has {listed(names[0])}, and "
            f"{other.name} has {listed(names[1])}; choose by name or position with --columns"
        )
    return [one, other]
