"""Finding the cells of many ordinary lines at once. `delimited.split_lines` finds the same ones."""

import re

import numpy as np
from numpy.typing import NDArray

from crosst2.tables.column import Indices, Mask
from crosst2.tables.readers.dialect import SPACE, Dialect

Bytes = NDArray[np.uint8]
Offsets = NDArray[np.int32]

NEWLINE, QUOTE, BLANK, TAB = b'\n" \t'
OTHER_BLANK = re.compile(r"[^\S \t\n]|[\u200b\ufeff]")


def split_block(block: bytes, dialect: Dialect) -> tuple[Offsets, Offsets, Indices] | None:
    """Return the cells' starts and lengths, and each line's count of cells.

    The result is None unless each quote opens or closes a cell within one line.
    """
    if dialect.wide or dialect.ruled or not dialect.separator.isascii():
        return None
    if not block.isascii() and OTHER_BLANK.search(block.decode()):
        return None
    text = np.frombuffer(block if block.endswith(b"\n") else block + b"\n", np.uint8)
    newlines = text == NEWLINE
    spaced = dialect.separator == SPACE
    gaps = (_is_blank(text) if spaced else text == ord(dialect.separator)) | newlines
    if quoted := b'"' in block:
        quotes = text == QUOTE
        inside = np.logical_xor.accumulate(quotes)
        if (inside & newlines).any():
            return None
        gaps &= ~inside
    if spaced:
        edges = np.flatnonzero(np.diff(gaps, prepend=True))
        starts, ends = edges[::2].copy(), edges[1::2].copy()
        counts = np.diff(np.searchsorted(starts, np.flatnonzero(newlines)), prepend=0)
    else:
        ends = np.flatnonzero(gaps)
        starts = np.zeros_like(ends)
        np.add(ends[:-1], 1, out=starts[1:])
        counts = np.diff(np.flatnonzero(newlines.take(ends)), prepend=-1)
    blanks = b" " in block or (dialect.separator != "\t" and b"\t" in block)
    if blanks and not spaced:
        _trim(text, starts, ends)
    if quoted:
        wrapped = quotes[starts] & quotes[ends - 1] & (ends - starts > 1)
        if 2 * np.count_nonzero(wrapped) != np.count_nonzero(quotes):
            return None
        starts, ends = starts + wrapped, ends - wrapped
        if blanks or b"\t" in block:
            _trim(text, starts, ends)
    return starts.astype(np.int32), (ends - starts).astype(np.int32), counts


def _is_blank(text: Bytes) -> Mask:
    blank: Mask = (text == BLANK) | (text == TAB)
    return blank


def _trim(text: Bytes, starts: Indices, ends: Indices) -> None:
    for edge, inner, step in (starts, 0, 1), (ends, -1, -1):
        cells = np.flatnonzero(_is_blank(text[edge + inner]) & (starts < ends))
        while len(cells):
            edge[cells] += step
            cells = cells[_is_blank(text[edge[cells] + inner]) & (starts[cells] < ends[cells])]
