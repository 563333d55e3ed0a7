"""The Data Interchange Format, which the T-SQUARED program read and spreadsheets still write.

A header of three-line items ends with DATA. Each value after it takes two lines: "type,number" and
a text. Type −1 starts a row (BOT) or ends the data (EOD), 0 is a number, and 1 is a text.
"""

import re

from crosst2.errors import InputError
from crosst2.tables.grid import Grid, Row, flattened, grid_of_cells

SIGNATURE = re.compile(rb"\s*TABLE\s*\n\s*0\s*,\s*1\s*\n", re.IGNORECASE)


def is_dif(text: bytes) -> bool:
    """Say whether `text` starts as a DIF file does."""
    return SIGNATURE.match(text) is not None


def read_dif(text: bytes) -> Grid:
    """Return the rows. Column names may be the first row, or LABEL items of the header."""
    lines = iter([line.strip() for line in text.decode().lstrip().split("\n")])
    labels = {}
    for topic, numbers, label in zip(lines, lines, lines, strict=False):
        if topic.upper() == "DATA":
            break
        if topic.upper() == "LABEL" and (vector := numbers.partition(",")[0].strip()).isdecimal():
            labels[int(vector)] = _unquoted(label)
    rows: list[Row] = []
    for pair, word in zip(lines, lines, strict=False):
        kind, _, number = (part.strip() for part in pair.partition(","))
        if (kind, word.upper()) == ("-1", "EOD"):
            width = max((len(row.cells) for row in rows), default=0)
            names = Row(0, [labels.get(column + 1, "") for column in range(width)])
            return grid_of_cells(*flattened([names, *rows]))
        if (kind, word.upper()) == ("-1", "BOT"):
            rows.append(Row(len(rows) + 1, []))
        elif kind == "0" and rows:
            rows[-1].cells.append(number if word.upper() == "V" else word)
        elif kind == "1" and rows:
            rows[-1].cells.append(_unquoted(word))
        else:
            raise InputError(f"row {len(rows)} of this DIF file is damaged at {pair!r}")
    raise InputError("this DIF file is cut short: it has no EOD")


def _unquoted(text: str) -> str:
    quoted = len(text) > 1 and text[0] == text[-1] == '"'
    return (text[1:-1].replace('""', '"') if quoted else text).strip()
