"""Finding the cells of many ordinary lines at once. `delimited.split_lines` finds the same ones."""

import re

import numpy as np
from numpy.typing import NDArray

from crosst2.tables.column import Indices, Mask
from crosst2.tables.readers.dialect import SPACE, Dialect

Bytes = NDArray[np.uint8]
Split = tuple[NDArray[np.int32], NDArray[np.int32], Indices]

NEWLINE, QUOTE, BLANK, TAB = b'\n" \t'
OTHER_BLANK = re.compile(r"[^\S \t\n]|[\u200b\ufeff]")


def split_block(block: bytes, dialect: Dialect) -> Split | None:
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
    # Mostly no quoted cell holds a separator, and then quotes need not be followed.
    if split := _at_gaps(block, text, gaps, dialect):
        return split
    inside = np.logical_xor.accumulate(text == QUOTE)
    return None if (inside & newlines).any() else _at_gaps(block, text, gaps & ~inside, dialect)


def _at_gaps(block: bytes, text: Bytes, gaps: Mask, dialect: Dialect) -> Split | None:
    spaced = dialect.separator == SPACE
    if spaced:
        edges = np.flatnonzero(np.diff(gaps, prepend=True))
        starts, ends = edges[::2].copy(), edges[1::2].copy()
        counts = np.diff(np.searchsorted(starts, np.flatnonzero(text == NEWLINE)), prepend=0)
    else:
        ends = np.flatnonzero(gaps)
        starts = np.zeros_like(ends)
        np.add(ends[:-1], 1, out=starts[1:])
        counts = np.diff(np.flatnonzero(text.take(ends) == NEWLINE), prepend=-1)
    blanks = b" " in block or (dialect.separator != "\t" and b"\t" in block)
    if blanks and not spaced:
        _trim(text, starts, ends)
    if b'"' in block:
        wrapped = np.flatnonzero(text.take(starts) == QUOTE)
        closed = (text[ends[wrapped] - 1] == QUOTE) & (ends[wrapped] - starts[wrapped] > 1)
        if not closed.all() or 2 * len(wrapped) != np.count_nonzero(text == QUOTE):
            return None
        starts[wrapped] += 1
        ends[wrapped] -= 1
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
