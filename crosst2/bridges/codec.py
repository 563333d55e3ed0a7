"""The bytes of a value, in which doubles cross bit for bit. r/ and julia/ hold their own sides.

A value is a tag, then little-endian data. Counts are 32-bit integers.

    n        nothing                   s, y, o  text, symbol, opaque: count, UTF-8
    d, p     double, precise           l        list: count, values
    i, b     integer, boolean,         m        mapping: count, (count, UTF-8, value)...
             each as a double          f        factor: array of levels, array of codes from 0
    t        frame: names of rows or nothing, mapping of columns
    a        array: tag of the elements, count of dimensions, dimensions, elements by column.
             Texts are values; all others are doubles, and NaN where missing.
"""

import math
import struct
from collections.abc import Iterator

import numpy as np

from crosst2.bridges.protocol import LENGTH
from crosst2.bridges.values import Factor, Frame, Opaque, Precise, Symbol, Value, whole_array

_DOUBLE = struct.Struct("<d")
_NUMBERS: dict[bytes, type] = {b"b": bool, b"i": int, b"p": Precise, b"d": float}
_TEXTS: dict[bytes, type] = {b"y": Symbol, b"s": str, b"o": Opaque}


def encode(value: Value) -> bytes:
    """Return the bytes of a value."""
    return b"".join(_pieces(value))


def decode(payload: bytes) -> Value:
    """Return the value in `payload`, or raise ValueError if it holds none."""
    try:
        return _Reader(payload).value()
    except (struct.error, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("not a value") from error


def _text(text: str) -> bytes:
    data = text.encode(errors="replace")
    return LENGTH.pack(len(data)) + data


def _pieces(value: Value) -> Iterator[bytes]:
    if isinstance(value, str):
        yield (b"y" if isinstance(value, Symbol) else b"s") + _text(value)
    elif isinstance(value, int | float):
        tag = next(tag for tag, kind in _NUMBERS.items() if isinstance(value, kind))
        yield tag + _DOUBLE.pack(value)
    elif isinstance(value, np.ndarray):
        yield from _array_pieces(value)
    elif isinstance(value, list | tuple):
        yield b"l" + LENGTH.pack(len(value))
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, dict):
        yield b"m" + LENGTH.pack(len(value))
        for name, item in value.items():
            yield _text(name)
            yield from _pieces(item)
    elif isinstance(value, Factor):
        yield b"f" + encode(np.array(value.levels, dtype=object)) + encode(value.codes)
    elif isinstance(value, Frame):
        rows = np.array(value.rows, dtype=object) if value.rows else None
        yield b"t" + encode(rows) + encode(value.columns)
    elif isinstance(value, Opaque):
        yield b"o" + _text(value.kind)
    elif value is None:
        yield b"n"
    else:
        raise TypeError(f"a {type(value).__name__} is not a value")


def _array_pieces(array: Value) -> Iterator[bytes]:
    tag = {"f": b"d", "i": b"i", "b": b"b"}.get(array.dtype.kind, b"s")
    if tag == b"s" and array.size and isinstance(array.flat[0], Precise):
        tag = b"p"
    yield b"a" + tag + struct.pack(f"<{array.ndim + 1}i", array.ndim, *array.shape)
    if tag == b"s":
        for item in array.ravel(order="F").tolist():
            yield from _pieces(item)
    else:
        doubles = array.astype("<f8", copy=False)
        yield (doubles if type(doubles) is np.ndarray else doubles.filled(np.nan)).tobytes("F")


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
            texts = np.array([self.value() for _ in range(math.prod(shape))], dtype=object)
            return texts.reshape(shape, order="F")
        data = np.frombuffer(self._take(8 * math.prod(shape)), "<f8")
        doubles = data.reshape(shape, order="F")
        if tag == b"p":
            return np.frompyfunc(Precise, 1, 1)(doubles)
        return doubles if tag == b"d" else whole_array(doubles, bool if tag == b"b" else np.int64)

    def _count(self) -> int:
        return int(LENGTH.unpack(self._take(LENGTH.size))[0])

    def _text(self) -> str:
        return self._take(self._count()).decode(errors="replace")

    def _take(self, size: int) -> bytes:
        start, self.at = self.at, self.at + size
        if not start <= self.at <= len(self.payload):
            raise ValueError("a value runs past its frame")
        return self.payload[start : self.at]
