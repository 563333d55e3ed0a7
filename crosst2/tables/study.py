"""From files and a user's choices to the samples of a test."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from crosst2.errors import InputError
from crosst2.stats.inputs import Matrix, Sample, null_mean
from crosst2.tables.grid import Row
from crosst2.tables.groups import split_groups
from crosst2.tables.options import ReadOptions
from crosst2.tables.table import Table, folded, read_table
from crosst2.tables.variables import default_columns, is_id, refuse_summary_row

OMIT_ADVICE = "--nan-policy omit drops such rows"


class Layout(NamedTuple):
    """Where the samples are. `paired` names the second columns; empty, it pairs by row."""

    group: str | None = None
    levels: Sequence[str] | None = None
    columns: Sequence[str] | None = None
    paired: Sequence[str] | None = None
    popmean: Sequence[float] | None = None
    omit: bool = False


@dataclass(frozen=True)
class Study:
    """One or two samples, each named by its group or file, and remarks on how they were read."""

    design: Literal["one-sample", "paired", "two-sample"]
    samples: list[Sample]
    popmean: Matrix | None
    notes: list[str]


class Part(NamedTuple):
    """The cells of one sample."""

    name: str
    table: Table
    rows: Sequence[Row]
    columns: list[int]


def read_study(files: Sequence[str], layout: Layout, options: ReadOptions) -> Study:
    """Read one file, or one for each group."""
    _check(files, layout)
    wanted = [layout.group] if layout.group else layout.columns or ()
    tables = [read_table(file, options, wanted) for file in files]
    for table in tables:
        refuse_summary_row(table)
    parts = _from_two(tables, layout) if len(tables) == 2 else _from_one(tables[0], layout)
    paired = layout.paired is not None
    if paired:
        _check_pairs(*parts)
    samples, notes = _read_samples(parts, layout.omit, together=paired)
    popmean = None
    if layout.popmean is not None:
        given = layout.popmean[0] if len(layout.popmean) == 1 else layout.popmean
        popmean = null_mean(given, len(parts[0].columns))
    design: Literal["one-sample", "paired", "two-sample"]
    design = "paired" if paired else "two-sample" if len(parts) == 2 else "one-sample"
    return Study(design, samples, popmean, notes)


def read_column_sets(
    file: str, x: Sequence[str], y: Sequence[str], omit: bool, options: ReadOptions
) -> tuple[list[Sample], list[str]]:
    """Return two sets of one table's columns, and notes that say what was used."""
    table = read_table(file, options, [*x, *y])
    refuse_summary_row(table)
    parts = [
        Part(name, table, table.rows, table.find_all(names)) for name, names in (("x", x), ("y", y))
    ]
    return _read_samples(parts, omit, together=True)


def _read_samples(
    parts: Sequence[Part], omit: bool, together: bool
) -> tuple[list[Sample], list[str]]:
    """Return the parts' numbers, and notes that say what was used. Pairs drop `together`."""
    values = [p.table.numbers(p.columns, p.rows, None if omit else OMIT_ADVICE) for p in parts]
    incomplete = [np.isnan(matrix).any(axis=1) for matrix in values]
    if together:
        incomplete = [np.any(incomplete, axis=0)] * len(parts)
    notes = list(dict.fromkeys(note for part in parts for note in part.table.notes))
    samples = []
    for part, matrix, dropped in zip(parts, values, incomplete, strict=True):
        names = [part.table.title(column) for column in part.columns]
        samples.append(Sample(matrix[~dropped], part.name, names))
        omitted = f" ({dropped.sum():,} with missing values dropped)" if dropped.any() else ""
        notes.append(f"{part.name}: {(~dropped).sum():,} rows{omitted} of {', '.join(names)}")
    return samples, notes


def _check(files: Sequence[str], layout: Layout) -> None:
    two_samples = len(files) == 2 or layout.group is not None
    for broken, rule in (
        (len(files) > 2, "give one file, or one for each of two groups"),
        (len(files) == 2 and layout.group is not None, "--group is for one file with both groups"),
        (layout.levels and not layout.group, "--levels needs --group"),
        (layout.paired and two_samples, "with two files or --group, --paired takes no columns"),
        (
            layout.paired and not layout.columns,
            "--paired COLUMN... needs --columns for their partners",
        ),
        (
            two_samples and layout.popmean and layout.paired is None,
            "--popmean is for one sample or pairs",
        ),
        (
            not (two_samples or layout.popmean or layout.paired is not None),
            "say what to compare: --group COLUMN, a second file, --paired or --popmean",
        ),
    ):
        if broken:
            raise InputError(rule)


def _columns(table: Table, layout: Layout, taken: Sequence[int] = ()) -> list[int]:
    columns = table.find_all(layout.columns) if layout.columns else default_columns(table, taken)
    if both := set(columns) & set(taken):
        raise InputError(f"the column {table.title(both.pop())!r} cannot have two roles")
    return columns


def _from_one(table: Table, layout: Layout) -> list[Part]:
    if layout.group is not None:
        group = table.find(layout.group)
        groups = split_groups(table, group, layout.levels, layout.omit)
        columns = _columns(table, layout, [group])
        return [Part(label, table, rows, columns) for label, rows in groups.items()]
    if layout.paired is None:
        return [Part(table.source, table, table.rows, _columns(table, layout))]
    second = table.find_all(layout.paired)
    first = _columns(table, layout, second)
    if not second and len(first) == 2:
        first, second = first[:1], first[1:]
    if len(first) != len(second):
        raise InputError("give equally many columns: --columns A1 B1 --paired A2 B2")
    return [Part("first", table, table.rows, first), Part("second", table, table.rows, second)]


def _from_two(tables: Sequence[Table], layout: Layout) -> list[Part]:
    one, other = tables
    first, second = _columns(one, layout), _columns(other, layout)
    names = [[folded(t.title(c)) for c in cs] for t, cs in ((one, first), (other, second))]
    by_position = not (any(one.names) and any(other.names)) or len(first) == 1 or layout.columns
    if names[0] != names[1] and sorted(names[0]) == sorted(names[1]):
        second = [second[names[1].index(name)] for name in names[0]]
    elif len(first) != len(second) or not (by_position or names[0] == names[1]):
        raise InputError(
            f"the files' columns differ: {one.source} has {', '.join(names[0])}, and "
            f"{other.source} has {', '.join(names[1])}; choose by name or position with --columns"
        )
    return [Part(one.source, one, one.rows, first), Part(other.source, other, other.rows, second)]


def _check_pairs(first: Part, second: Part) -> None:
    if len(first.rows) != len(second.rows):
        raise InputError(
            f"--paired needs equally many rows, but {first.name} has {len(first.rows)} "
            f"and {second.name} has {len(second.rows)}"
        )
    for column, name in enumerate(first.table.names):
        if name and name in second.table.names and is_id(first.table, column):
            other = second.table.names.index(name)
            ids = (
                [row.cells[column] for row in first.rows],
                [row.cells[other] for row in second.rows],
            )
            if ids[0] != ids[1] and sorted(ids[0]) == sorted(ids[1]):
                raise InputError(
                    f"--paired goes by row order, but {name!r} is ordered differently; sort by it"
                )
