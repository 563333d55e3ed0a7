"""One column of a file. A cell becomes a Python object only when it is asked for."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from fastnumbers import try_array
from numpy.typing import NDArray

from crosst2.stats.conversion import DOUBLE_BITS, Doubles
from crosst2.tables.numerals import Stored, stored

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Cells up to this long are copied side by side, so a buffer must end with as many spare bytes.
PADDING = 48
# The objects of one batch stay in the processor's cache.
BATCH = 4096
SWAP_MARKS = bytes.maketrans(b".,", b",.")


class Column(ABC):
    """Cells by position in the grid.

    `labels` are the names that the file gives to codes, and `categorical` says that it calls the
    column a factor. `bits` is the precision in which it stores the numbers.
    """

    labels: Mapping[str, str] = {}
    categorical = False
    bits = DOUBLE_BITS

    @abstractmethod
    def cell(self, row: int) -> str:
        """Return one cell's text."""

    @abstractmethod
    def filled(self) -> Mask:
        """Say which cells are not empty."""

    @abstractmethod
    def plain(self, decimal: str) -> Doubles:
        """Return the nearest doubles; NaN where a cell is more or less than a bare number."""

    @abstractmethod
    def coded(self, rows: Indices) -> tuple[Indices, list[str]]:
        """Return each row's position among the distinct cells of `rows`, and those cells."""

    def cells(self, rows: Indices) -> list[str]:
        """Return the cells of `rows`."""
        codes, words = self.coded(rows)
        return [words[code] for code in codes.tolist()]


@dataclass
class TextColumn(Column):
    """Stretches of a UTF-8 buffer. `numeric` marks the cells that a workbook stores as numbers."""

    buffer: bytes
    starts: NDArray[np.int32]
    lengths: NDArray[np.int32]
    numeric: Mask | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    categorical: bool = False

    def cell(self, row: int) -> str:
        start = self.starts[row]
        text = self.buffer[start : start + self.lengths[row]].decode()
        return Stored(text) if self.numeric is not None and self.numeric[row] else text

    def filled(self) -> Mask:
        return self.lengths > 0

    def starts_with(self, characters: bytes) -> Mask:
        """Say which cells start with one of the ASCII `characters`."""
        firsts = np.frombuffer(self.buffer, np.uint8)[self.starts]
        return np.isin(firsts, list(characters), kind="table") & self.filled()

    def plain(self, decimal: str) -> Doubles:
        values = np.empty(len(self.starts))
        for start in range(0, len(values), BATCH):
            batch = slice(start, start + BATCH)
            cells = self._bytes(batch, SWAP_MARKS if decimal == "," else None)
            try_array(cells, values[batch], on_fail=np.nan)
        values[np.isinf(values)] = np.nan
        if decimal == "," and self.numeric is not None:
            values[self.numeric] = self.plain(".")[self.numeric]
        return values

    def coded(self, rows: Indices) -> tuple[Indices, list[str]]:
        places = _Places()
        codes = np.fromiter(map(places.__getitem__, self._each(rows)), np.intp, len(rows))
        words = [word.decode() for word in places]
        if self.numeric is not None:
            for code in np.setdiff1d(codes, codes[~self.numeric[rows]]).tolist():
                words[code] = Stored(words[code])
        return codes, words

    def _each(self, rows: Indices) -> Iterator[bytes]:
        for start in range(0, len(rows), BATCH):
            yield from self._bytes(rows[start : start + BATCH], None)

    def _bytes(self, rows: Indices | slice, swap: bytes | None) -> list[bytes]:
        starts, lengths = self.starts[rows], self.lengths[rows]
        width = max(int(lengths.max()), 1)
        if width > PADDING:
            places = zip(starts.tolist(), lengths.tolist(), strict=True)
            return [self.buffer[start : start + size].translate(swap) for start, size in places]
        # Each cell is copied with what follows it, and a mask for its length clears the excess.
        kind = np.dtype(f"S{width}")
        windows = np.ndarray(len(self.buffer) - width, kind, self.buffer, strides=(1,))
        masks = np.tri(width + 1, width, -1, np.uint8).view(kind).ravel()
        cells = windows[starts].view(np.uint8) * masks.take(lengths).view(np.uint8)
        found: list[bytes] = np.frombuffer(cells.tobytes().translate(swap), kind).tolist()
        return found


@dataclass
class NumberColumn(Column):
    """Floats or integers as a binary file stores them, and which of them are missing."""

    values: NDArray[Any]
    missing: Mask
    labels: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.values.dtype.kind == "f":
            self.bits = min(np.finfo(self.values.dtype).nmant + 1, DOUBLE_BITS)
            self.missing = self.missing | np.isnan(self.values)

    def cell(self, row: int) -> str:
        return "" if self.missing[row] else stored(self.values[row].item())

    def filled(self) -> Mask:
        return ~self.missing

    def plain(self, decimal: str) -> Doubles:
        return np.where(self.missing | np.isinf(self.values), np.nan, self.values.astype(float))

    def coded(self, rows: Indices) -> tuple[Indices, list[str]]:
        present = ~self.missing[rows]
        distinct, places = np.unique(self.values[rows[present]], return_inverse=True)
        codes = np.full(len(rows), len(distinct))
        codes[present] = places
        return codes, [*map(stored, distinct.tolist()), *[""] * (not present.all())]


def text_column(cells: Sequence[str]) -> TextColumn:
    """Return a column that holds `cells`."""
    encoded = [cell.replace("\0", "").encode(errors="backslashreplace") for cell in cells]
    lengths = np.fromiter(map(len, encoded), np.int32, len(cells))
    numeric = np.array([type(cell) is Stored for cell in cells], bool)
    starts = np.cumsum(lengths, dtype=np.int32) - lengths
    buffer = b"".join(encoded) + bytes(PADDING + 1)
    return TextColumn(buffer, starts, lengths, numeric if numeric.any() else None)


class _Places(dict[bytes, int]):
    def __missing__(self, word: bytes) -> int:
        place = self[word] = len(self)
        return place
