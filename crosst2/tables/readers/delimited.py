"""Text tables: CSV with any common separator, TSV, Markdown, and columns aligned with spaces."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from crosst2.errors import InputError
from crosst2.tables import numerals
from crosst2.tables.column import TextColumn
from crosst2.tables.grid import Grid, Row, flattened, grid_of_cells
from crosst2.tables.options import ReadOptions
from crosst2.tables.readers import dialect as dialects
from crosst2.tables.readers.blocks import split_block
from crosst2.tables.readers.common import BLANKS
from crosst2.tables.readers.dialect import SPACE, Dialect

BLOCK_BYTES = 2**17
BAR = re.compile(r"(?<!\\)\|")


def read_delimited(data: bytes, options: ReadOptions, skipped: Sequence[range]) -> Grid:
    """Split UTF-8 text, a block at a time. A block with anything unusual goes line by line."""
    dialect = dialects.find_dialect(data, options, skipped)
    stream, number = io.BytesIO(data), 1
    if dialects.DECLARATION.match(data):
        stream.readline()
        number = 2
    # The cells of those blocks are written out again, after the text.
    buffers, size = [data], len(data)
    # Unlike a list of arrays, a bytearray grows without a copy of all that it holds.
    starts, lengths, numbers, counts = (bytearray() for _ in range(4))
    while (start := stream.tell()) < len(data):
        end = data.find(b"\n", start + BLOCK_BYTES) + 1 or len(data)
        split = split_block(data[start:end], dialect)
        after = number + len(split[2]) if split else number
        if split and not any(each.start < after and number < each.stop for each in skipped):
            (own_starts, own_lengths, own_counts), offset = split, start
            own_numbers, number = np.arange(number, after), after
            stream.seek(end)
        else:
            rows = list(split_lines(stream, end, number, dialect, skipped))
            cells, own_numbers, own_counts = flattened(rows)
            own_starts, own_lengths, offset = cells.starts, cells.lengths, size
            buffers.append(cells.buffer)
            size += len(cells.buffer)
            number += data.count(b"\n", start, stream.tell())
        starts += (own_starts + np.int32(offset)).data
        lengths += own_lengths.data
        numbers += own_numbers.data
        counts += own_counts.data
    places = np.frombuffer(starts, np.int32), np.frombuffer(lengths, np.int32)
    cells = TextColumn(b"".join(buffers), *places)
    grid = grid_of_cells(cells, np.frombuffer(numbers, np.intp), np.frombuffer(counts, np.intp))
    grid.separator = dialect.separator
    return grid


def split_lines(
    stream: io.BytesIO, end: int, number: int, dialect: Dialect, skipped: Sequence[range]
) -> Iterator[Row]:
    """Yield the rows that start before the byte `end`. The first is line `number`."""
    lines = map(bytes.decode, stream)
    while stream.tell() < end:
        line, more = next(lines), 0
        if any(number in each for each in skipped):
            cells = [line]
        elif dialect.ruled and dialects.RULE.fullmatch(line):
            cells = []
        elif dialect.ruled and dialect.separator == "|":
            inner = line.strip(BLANKS).removeprefix("|").removesuffix("|")
            cells = [cell.replace("\\|", "|") for cell in BAR.split(inner)]
        elif dialect.separator == SPACE:
            cells = (dialects.at_wide_gaps if dialect.wide else dialects.at_spaces)(line)
        elif '"' not in line or (dialects.COMMENT.match(line) and line.count('"') % 2):
            cells = line.split(dialect.separator)
        else:
            cells, more = _quoted(chain([line], lines), dialect.separator, number)
        yield Row(number, [cell.strip(BLANKS) for cell in cells])
        number += 1 + more


def _quoted(lines: Iterator[str], separator: str, number: int) -> tuple[list[str], int]:
    """Return the cells of one row, and how many further lines it takes."""
    ended = []

    def last() -> Iterator[str]:
        ended.append(True)
        yield from ()

    reader = csv.reader(chain(lines, last()), delimiter=separator, skipinitialspace=True)
    unclosed = InputError(f"row {number}: a quotation mark is never closed")
    try:
        cells = next(reader)
    except csv.Error:
        raise unclosed from None
    # A lost closing quote swallows the rows after it, up to the next quote, into one cell.
    for cell in cells if reader.line_num > 1 else ():
        inner = [line.split(separator) for line in cell.split("\n")[1:]]
        whole = (row for row in inner if len(row) >= max(len(cells), 2))
        if ended or any(numerals.is_number(word) for row in whole for word in row):
            raise unclosed
    return cells, reader.line_num - 1
