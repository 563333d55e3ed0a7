"""Many cells to the nearest doubles at once, through two compiled parsers that round correctly.

simdjson is four times as quick as fastnumbers, as it needs no Python object for a cell, but it
takes only numbers as JSON writes them. fastnumbers gets the rest, such as .5, +1 and 007.
"""

from typing import Any

import numpy as np
from fastnumbers import try_array
from numpy.typing import NDArray
from simdjson import Parser

from crosst2.stats.conversion import Doubles

MINUS, ZERO, BLANK, COMMA = b"-0 ,"
# It keeps its memory from one call to the next.
PARSER = Parser()


def parse_cells(cells: list[bytes]) -> Doubles:
    """Return the numbers, and NaN for a cell that is none."""
    return try_array(cells, on_fail=np.nan)


def parse_rows(rows: NDArray[np.uint8], lengths: NDArray[np.int32]) -> Doubles:
    """As `parse_cells`, for the rows of a matrix. Each ends with at least one zero byte."""
    listed = rows | (rows == 0).view(np.uint8) * np.uint8(BLANK)
    listed[:, -1] = COMMA
    others: NDArray[np.intp] | slice = slice(0)
    if (values := _as_json(listed)) is None:
        # Mostly a few missing values are at fault. Bytes wrap round, so only digits come below 10.
        firsts, lasts = rows[:, 0], rows[np.arange(len(rows)), lengths - 1]
        others = np.flatnonzero((lasts - ZERO > 9) | ((firsts - ZERO > 9) & (firsts != MINUS)))
        listed[others, 1:-1], listed[others, 0] = BLANK, ZERO
        if (values := _as_json(listed)) is None:
            values, others = np.zeros(len(rows)), slice(None)
    if not values.all():
        # JSON's integer -0 has lost its sign.
        values[(values == 0) & (rows[:, 0] == MINUS)] = -0.0
    if cells := rows.view(f"S{rows.shape[1]}").ravel()[others].tolist():
        values[others] = parse_cells(cells)
    return values


def _as_json(listed: NDArray[np.uint8]) -> Doubles | None:
    """Return the numbers of rows that end in commas, if JSON finds exactly one in each."""
    text = b"".join([b"[", listed.data, b"0]"])
    try:
        array: Any = PARSER.parse(text)
        values = np.frombuffer(array.as_buffer(of_type="d"))[:-1]
    except (ValueError, TypeError, RuntimeError):
        return None
    return values.copy() if len(values) == len(listed) and text.find(b"[", 1) < 0 else None
