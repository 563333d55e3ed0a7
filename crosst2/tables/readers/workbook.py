"""xlsx workbooks."""

import io
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook

from crosst2.errors import InputError
from crosst2.tables.grid import MOST_BYTES, Row, Stored
from crosst2.tables.readers.delimited import BLANKS

# A sheet's XML is about four times as long as the same numbers in CSV.
MOST_UNPACKED_BYTES = 4 * MOST_BYTES


def read_workbook(data: bytes, sheet: str | None) -> list[Row]:
    """Return the rows of `sheet`, or of the only sheet that holds anything."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
                raise InputError(
                    f"it unpacks to more than the limit of {MOST_UNPACKED_BYTES >> 20} MB"
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return _rows(_choose(book.worksheets, sheet))
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook raises whatever the zip and XML layers happen to.
        raise InputError(f"this is not a readable xlsx workbook ({error})") from error


def _choose(sheets: list[Any], name: str | None) -> Any:
    for sheet in sheets:
        # Some writers store a wrong size, which would cut rows off.
        sheet.reset_dimensions()
    if name is None:
        found = [
            s for s in sheets if any(v is not None for row in s.values for v in row)
        ] or sheets[:1]
    else:
        found = [sheet for sheet in sheets if sheet.title.casefold() == name.strip().casefold()]
    if len(found) != 1:
        titles = ", ".join(repr(sheet.title) for sheet in found or sheets)
        raise InputError(f"choose a sheet with --sheet: {titles}")
    return found[0]


def _rows(sheet: Any) -> list[Row]:
    return [
        Row(number, [_cell(value) for value in row]) for number, row in enumerate(sheet.values, 1)
    ]


def _cell(value: object) -> str:
    if type(value) in (int, float):
        return Stored(repr(value))
    return "" if value is None else str(value).strip(BLANKS)
