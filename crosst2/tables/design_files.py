"""The mean differences and covariance matrix of a power analysis, from files."""

from crosst2.errors import InputError
from crosst2.stats.inputs import Matrix
from crosst2.tables.options import ReadOptions
from crosst2.tables.table import read_table
from crosst2.tables.variables import default_columns


def read_numbers(
    file: str, columns: list[str] | None, options: ReadOptions
) -> tuple[Matrix, list[str]]:
    """Return `columns` of a file, by default all numeric ones, and notes on what was read."""
    table = read_table(file, options, columns or ())
    chosen = table.find_all(columns) if columns else default_columns(table)
    rows = list(table.rows)
    # The column may be shorter than others beside it.
    while len(rows) > 1 and not any(rows[-1].cells[column] for column in chosen):
        rows.pop()
    matrix = table.numbers(chosen, rows, "every value is needed")
    names = ", ".join(map(table.title, chosen))
    return matrix, [*table.notes, f"{table.source}: {len(rows)} rows of {names}"]


def read_means(file: str, column: str | None, options: ReadOptions) -> tuple[Matrix, list[str]]:
    """Return one column of a file, and notes on what was read."""
    matrix, notes = read_numbers(file, [column] if column else None, options)
    if matrix.shape[1] > 1:
        raise InputError(
            f"{file} has {matrix.shape[1]} numeric columns; choose with --means-column"
        )
    return matrix[:, 0], notes
