"""The bytes of a value, in which doubles cross bit for bit. r/ and julia/ hold their own sides.

A value is a tag, then little-endian data. Counts are 32-bit integers.

    n        nothing                   s, y, o  text, symbol, opaque: count, UTF-8
    d, p     double, precise           l        list: count, values
    i, b     integer, boolean,         m        mapping: count, (count, UTF-8, value)...
             each as a double          f        factor: array of levels, array of codes from 0
    t        frame: names of rows or nothing, mapping of columns
    a        array: tag of the elements, count of dimensions, dimensions, elements by column.
             Texts are all their counts, −1 where missing, and then all their UTF-8.
             Other elements are doubles, and NaN where missing.
    v        a mapping of single elements, such as R's named vector: array of names, array
"""

import math
import struct
from itertools import accumulate

import numpy as np

from crosst2.bridges.protocol import LENGTH
from crosst2.bridges.values import Factor, Frame, Opaque, Precise, Symbol, Value, whole_array

_DOUBLE = struct.Struct("<d")
_NUMBERS: dict[bytes, type] = {b"b": bool, b"i": int, b"p": Precise, b"d": float}
_TAGS = {kind: tag for tag, kind in _NUMBERS.items()}
_ELEMENT_TAGS = {"f": b"d", "i": b"i", "b": b"b"}
_TEXTS: dict[bytes, type] = {b"y": Symbol, b"s": str, b"o": Opaque}


def encode(value: Value) -> bytes:
    """Return the bytes of a value."""
    pieces: list[bytes] = []
    _write(value, pieces)
    return b"".join(pieces)


def decode(payload: bytes) -> Value:
    """Return the value in `payload`, or raise ValueError if it holds none."""
    try:
        return _Reader(payload).value()
    except (struct.error, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("not a value") from error


def _utf8(text: str) -> bytes:
    return text.encode(errors="replace")


def _text(text: str) -> bytes:
    data = _utf8(text)
    return LENGTH.pack(len(data)) + data


def _write(value: Value, pieces: list[bytes]) -> None:
    if isinstance(value, np.ndarray):
        _write_array(value, pieces)
    elif isinstance(value, list | tuple):
        pieces.append(b"l" + LENGTH.pack(len(value)))
        for item in value:
            _write(item, pieces)
    elif isinstance(value, dict):
        pieces.append(b"m" + LENGTH.pack(len(value)))
        for name, item in value.items():
            pieces.append(_text(name))
            _write(item, pieces)
    elif isinstance(value, str):
        pieces.append((b"y" if isinstance(value, Symbol) else b"s") + _text(value))
    elif isinstance(value, int | float):
        pieces.append(_TAGS.get(type(value), b"d") + _DOUBLE.pack(value))
    elif value is None:
        pieces.append(b"n")
    elif isinstance(value, Factor):
        pieces += b"f", encode(np.array(value.levels, dtype=object)), encode(value.codes)
    elif isinstance(value, Frame):
        pieces += b"t", encode(np.array(value.rows, dtype=object) if value.rows else None)
        _write(value.columns, pieces)
    elif isinstance(value, Opaque):
        pieces.append(b"o" + _text(value.kind))
    else:
        raise TypeError(f"a {type(value).__name__} is not a value")


def _write_array(array: Value, pieces: list[bytes]) -> None:
    tag = _ELEMENT_TAGS.get(array.dtype.kind, b"s")
    if tag == b"s" and array.size and isinstance(array.flat[0], Precise):
        tag = b"p"
    pieces.append(b"a" + tag + struct.pack(f"<{array.ndim + 1}i", array.ndim, *array.shape))
    if tag == b"s":
        texts = [None if item is None else _utf8(item) for item in array.ravel("F").tolist()]
        sizes = [-1 if text is None else len(text) for text in texts]
        pieces += struct.pack(f"<{len(sizes)}i", *sizes), b"".join(filter(None, texts))
    else:
        doubles = array.astype("<f8", copy=False)
        pieces.append(
            (doubles if type(doubles) is np.ndarray else doubles.filled(np.nan)).tobytes("F")
        )


class _Reader:
    def __init__(self, payload: bytes) -> None:
        self.payload, self.at = payload, 0

    def value(self) -> Value:
        tag = self._take(1)
        if tag in _NUMBERS:
            number = _DOUBLE.unpack(self._take(8))[0]
            return None if tag in b"bi" and not math.isfinite(number) else _NUMBERS[tag](number)
        if tag in _TEXTS:
            return _TEXTS[tag](self._text())
        match tag:
            case b"n":
                return None
            case b"l":
                return [self.value() for _ in range(self._count())]
            case b"m":
                return {self._text(): self.value() for _ in range(self._count())}
            case b"a":
                return self._array(self._take(1))
            case b"v":
                return dict(zip(self.value().tolist(), self.value().tolist(), strict=True))
            case b"f":
                levels = [str(level) for level in self.value()]
                return Factor(np.ma.filled(self.value(), -1), levels)
            case b"t":
                rows = self.value()
                return Frame(self.value(), None if rows is None else rows.tolist())
        raise ValueError(f"unknown tag {tag!r}")

    def _array(self, tag: bytes) -> Value:
        shape = [self._count() for _ in range(self._count())]
        if tag == b"s":
            return np.array(self._texts(math.prod(shape)), dtype=object).reshape(shape, order="F")
        count = math.prod(shape)
        data = np.frombuffer(self.payload, "<f8", count, self._skip(8 * count))
        doubles = data.reshape(shape, order="F")
        if tag == b"p":
            return np.frompyfunc(Precise, 1, 1)(doubles)
        return doubles if tag == b"d" else whole_array(doubles, bool if tag == b"b" else np.int64)

    def _texts(self, count: int) -> list[str | None]:
        sizes = np.frombuffer(self._take(LENGTH.size * count), "<i4").tolist()
        ends = list(accumulate(max(size, 0) for size in sizes))
        data = self._take(ends[-1] if ends else 0)
        return [
            None if size < 0 else data[end - size : end].decode(errors="replace")
            for size, end in zip(sizes, ends, strict=True)
        ]

    def _count(self) -> int:
        return int(LENGTH.unpack(self._take(LENGTH.size))[0])

    def _text(self) -> str:
        return self._take(self._count()).decode(errors="replace")

    def _take(self, size: int) -> bytes:
        return self.payload[self._skip(size) : self.at]

    def _skip(self, size: int) -> int:
        start, self.at = self.at, self.at + size
        if not start <= self.at <= len(self.payload):
            raise ValueError("a value runs past its frame")
        return start
