"""Workbooks: xlsx, xlsm, xlsb, xls and ods."""

import io

from crosst2.tables.grid import Grid, Row, flattened, grid_of_cells
from crosst2.tables.numerals import stored
from crosst2.tables.readers.common import BLANKS, choose, failures_named

# The container of xls, and of encrypted workbooks.
OLD_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_workbook(data: bytes, sheet: str | None) -> Grid:
    """Return the rows of `sheet`, or of the only sheet that holds anything."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with failures_named("xlsx, xls or ods workbook"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        if sheet is None and len(names) > 1:
            names = [name for name in names if book.get_sheet_by_name(name).start] or names[:1]
        values = book.get_sheet_by_name(choose("sheet", names, sheet)).to_python(False)
    rows = [Row(n, list(map(_cell, row))) for n, row in enumerate(values, 1) if set(row) != {""}]
    return grid_of_cells(*flattened(rows))


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Whatever its type here, the workbook held a double.
        return stored(float(value))
    return str(value).strip(BLANKS)
