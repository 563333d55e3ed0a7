"""Many cells to the nearest doubles at once, through a compiled parser that rounds correctly.

msgspec is seven times as quick as `float`, but takes only numbers as JSON writes them. `float` gets
the rest, such as +1 and 007.
"""

import math
import struct

import msgspec
import numpy as np
from numpy.typing import NDArray

from crosst2.stats.conversion import Doubles
from crosst2.tables.numerals import PLAIN

MINUS, POINT, ZERO, BLANK, COMMA = b"-.0 ,"
DECODER = msgspec.json.Decoder(list[float])


def parse_cells(cells: list[bytes]) -> Doubles:
    """Return the numbers, and NaN for a cell that is none."""
    known = {
        cell: float(cell) if PLAIN.fullmatch(cell.decode("latin-1")) else math.nan
        for cell in set(cells)
    }
    return np.fromiter(map(known.__getitem__, cells), float, len(cells))


def parse_rows(rows: NDArray[np.uint8], lengths: NDArray[np.int32]) -> Doubles:
    """As `parse_cells`, for the rows of a matrix. Each ends with at least one zero byte."""
    listed = rows | (rows == 0).view(np.uint8) * np.uint8(BLANK)
    listed[:, -1] = COMMA
    firsts = rows[:, 0]
    others: NDArray[np.intp] | slice = slice(0)
    if (values := _as_json(listed)) is None:
        # Mostly a few missing values are at fault. Bytes wrap round, so only digits come below 10.
        starts_well = (firsts - ZERO < 10) | (firsts == MINUS) | (firsts == POINT)
        others = np.flatnonzero(~starts_well | (rows[np.arange(len(rows)), lengths - 1] - ZERO > 9))
        listed[others, 1:-1], listed[others, 0] = BLANK, ZERO
        if (values := _as_json(listed)) is None:
            values, others = np.zeros(len(rows)), slice(None)
    if not values.all():
        # JSON's integer -0 has lost its sign.
        values[(values == 0) & (firsts == MINUS)] = -0.0
    if cells := rows.view(f"S{rows.shape[1]}").ravel()[others].tolist():
        values[others] = parse_cells(cells)
    return values


def _as_json(listed: NDArray[np.uint8]) -> Doubles | None:
    """Return the numbers of rows that end in commas, if JSON finds exactly one in each."""
    text = b"".join([b"[0,", listed.data, b"0]"])
    if POINT in listed[:, 0] or POINT in listed[:, 1].compress(listed[:, 0] == MINUS):
        # Stata and SPSS write .5 and -.5.
        text = text.replace(b",.", b",0.").replace(b",-.", b",-0.")
    try:
        # This takes half the time of np.array.
        packed = struct.pack(f"{len(listed) + 2}d", *DECODER.decode(text))
    except (msgspec.DecodeError, struct.error):
        return None
    return np.frombuffer(packed)[1:-1].copy()
