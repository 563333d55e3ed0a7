"""The wire format between the harness and its workers, in which doubles cross in binary.

A frame is a length and a row of values. A value is a tag, then little-endian data:

    s  length, UTF-8 text          v  length, doubles
    d  one double                  m  rows, columns, doubles by column

    request                                               reply
    info                                                  ok, (key, text)...
    require, package                                      ok, version
    load, file, function                                  ok
    call, file, function, count, input..., (key, option)...
                                                          ok, (name, double or text)...
                                                          skipped, the option that it lacks

Any request may also get "error" and a message.
"""

import struct
from collections.abc import Iterable
from typing import Any

LENGTH = struct.Struct("<i")
_DOUBLE, _SHAPE = struct.Struct("<d"), struct.Struct("<ii")


def encode(values: Iterable[Any]) -> bytes:
    """Encode texts, numbers and NumPy arrays of one or two dimensions."""
    parts = []
    for value in values:
        if isinstance(value, str):
            text = value.encode(errors="replace")
            parts += [b"s", LENGTH.pack(len(text)), text]
        elif isinstance(value, float | int):
            parts += [b"d", _DOUBLE.pack(value)]
        else:
            head = b"m" + _SHAPE.pack(*value.shape) if value.ndim == 2 else b"v"
            size = b"" if value.ndim == 2 else LENGTH.pack(len(value))
            parts += [head, size, value.astype("<f8", copy=False).tobytes(order="F")]
    return b"".join(parts)


def decode(payload: bytes) -> list[Any]:
    """Return the values of one frame."""
    values: list[Any] = []
    at = 0
    while at < len(payload):
        tag, at = payload[at : at + 1], at + 1
        if tag == b"s":
            end = at + 4 + LENGTH.unpack_from(payload, at)[0]
            if not at + 4 <= end <= len(payload):
                raise ValueError("a text runs past its frame")
            values.append(payload[at + 4 : end].decode(errors="replace"))
            at = end
        elif tag == b"d":
            values.append(_DOUBLE.unpack_from(payload, at)[0])
            at += 8
        elif tag in (b"v", b"m"):
            shape = (LENGTH if tag == b"v" else _SHAPE).unpack_from(payload, at)
            values.append(_array(payload, at + 4 * len(shape), shape))
            at += 4 * len(shape) + values[-1].nbytes
        else:
            raise ValueError(f"unknown tag {tag!r}")
    return values


def _array(payload: bytes, offset: int, shape: tuple[int, ...]) -> Any:
    # R's and Julia's workers never come here, and start sooner without NumPy.
    import numpy as np

    return np.ndarray(shape, "<f8", payload, offset, order="F").copy(order="C")
