"""From a file's bytes to its cells: the contents decide which reader gets them."""

import codecs
import sys
from pathlib import Path

from crosst2.errors import InputError
from crosst2.tables.grid import MOST_BYTES, Grid
from crosst2.tables.options import ReadOptions
from crosst2.tables.readers.delimited import read_delimited
from crosst2.tables.readers.dif import is_dif, read_dif

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def read_grid(file: str, options: ReadOptions) -> Grid:
    """Read `file`, or standard input for "-". The contents decide the format, not the name."""

    name = "standard input" if file == "-" else file
    data, notes, separator = _read_bytes(file, name), list[str](), None
    try:
        if data.startswith(b"PK\x03\x04"):
            from crosst2.tables.readers.workbook import read_workbook

            rows = read_workbook(data, options.sheet)
        elif options.sheet:
            raise InputError("--sheet is for xlsx workbooks, and this is not one")
        elif is_dif(text := _decode(data, options.encoding, notes)):
            rows = read_dif(text)
        else:
            rows, separator = read_delimited(text, options)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    if not (rows := [row for row in rows if any(row.cells)]):
        raise InputError(f"{name} is empty")
    return Grid(name, rows, [f"{name}: {note}" for note in notes], separator)


def _read_bytes(file: str, name: str) -> bytes:
    too_large = InputError(f"{name} is larger than the limit of {MOST_BYTES >> 20} MB")
    try:
        if file == "-":
            if sys.stdin.isatty():
                print("Type the column names, then the rows; end with Ctrl-D.", file=sys.stderr)
            data = sys.stdin.buffer.read(MOST_BYTES + 1)
        elif Path(file).stat().st_size > MOST_BYTES:
            raise too_large
        else:
            with Path(file).open("rb") as stream:
                data = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    if len(data) > MOST_BYTES:
        raise too_large
    return data


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or an encrypted workbook; save it as .xlsx or CSV")
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    start = data[:1000]
    if not (encoding or marked) and start.count(0) * 4 > len(start):
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or marked or "utf-8")
    except LookupError:
        raise InputError(f"--encoding {encoding} is not a known text encoding") from None
    except UnicodeError:
        if encoding or marked:
            raise InputError(f"it is not valid {encoding or marked}; see --encoding") from None
        # Digits are the same in every code page, so a wrong guess can only misspell a name.
        text = data.decode("cp1252", errors="backslashreplace")
        notes.append("not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")
    text = text.removeprefix("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("this is not text, xlsx or DIF")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
