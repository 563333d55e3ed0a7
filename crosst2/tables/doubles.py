"""Many cells to the nearest doubles at once, through two compiled parsers that round correctly.

simdjson is four times as quick as fastnumbers, as it needs no Python object for a cell, but it
takes only numbers as JSON writes them. fastnumbers gets the rest, such as .5, +1 and 007.
"""

from contextlib import suppress
from typing import Any

import numpy as np
from fastnumbers import try_array
from numpy.typing import NDArray
from simdjson import Parser

from crosst2.stats.conversion import Doubles

MINUS, ZERO, BLANK, COMMA = b"-0 ,"


def parse_cells(cells: list[bytes]) -> Doubles:
    """Return the numbers, and NaN for a cell that is none."""
    return try_array(cells, on_fail=np.nan)


def parse_rows(rows: NDArray[np.uint8], lengths: NDArray[np.int32], parser: Parser) -> Doubles:
    """As `parse_cells`, for the rows of a matrix. Each ends with at least one zero byte."""
    firsts, lasts = rows[:, 0], rows.ravel()[np.arange(0, rows.size, rows.shape[1]) + lengths - 1]
    # Bytes wrap round, so only a digit less the digit 0 is below 10.
    others = np.flatnonzero((lasts - ZERO > 9) | ((firsts - ZERO > 9) & (firsts != MINUS)))
    listed = np.maximum(rows, BLANK)
    listed[others] = BLANK
    listed[others, 0], listed[:, -1] = ZERO, COMMA
    values = np.empty(0)
    with suppress(ValueError, TypeError, RuntimeError):
        array: Any = parser.parse(b"".join([b"[", listed.data, b"0]"]))
        values = np.frombuffer(array.as_buffer(of_type="d"))[:-1]
    cells = rows.view(f"S{rows.shape[1]}").ravel()
    # A cell with a comma in it has given two numbers.
    if len(values) != len(rows):
        return parse_cells(cells.tolist())
    # JSON's integer -0 has lost its sign.
    values = np.where((values == 0) & (firsts == MINUS), -0.0, values)
    values[others] = parse_cells(cells[others].tolist())
    return values
