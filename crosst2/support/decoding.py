"""Reading parsed JSON into dataclasses, with every value checked against its annotation."""

import dataclasses
from collections.abc import Callable, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

T = TypeVar("T")
Reader = Callable[[Any], Any]

NOT_FINITE = ("NaN", "Infinity", "-Infinity")
NOUNS = {str: "text", int: "a whole number", bool: "true or false", dict: "an object"}
NOUNS |= {list: "a list", float: "a number"}
# Room for any count of ULPs, and little enough that a double can hold it.
LARGEST_INTEGER = 2**70


class DecodeError(ValueError):
    """A value breaks its annotation. `path` leads to it."""

    def __init__(self, problem: str) -> None:
        self.problem = problem
        self.path: list[object] = []

    def __str__(self) -> str:
        return f"{' > '.join(map(str, self.path)) or 'it'} {self.problem}"


def decode(kind: type[T], value: object) -> T:
    """Return `value` as a `kind`. Keys that a dataclass does not have are passed over.

    >>> decode(dict[str, tuple[float, ...]], {"a": [1, "Infinity"]})
    {'a': (1.0, inf)}
    """
    result: T = _reader(kind)(value)  # type: ignore[arg-type]
    return result


@cache
def _reader(kind: Any) -> Reader:
    origin, parts = get_origin(kind), get_args(kind)
    if kind is Any:
        return lambda value: value
    if kind is float:
        return _number
    if kind in NOUNS:
        return lambda value: _exactly(kind, value)
    if origin is UnionType:
        return _union([_reader(part) for part in parts if part is not NoneType], NoneType in parts)
    if origin in (dict, Mapping):
        read = _reader(parts[1])
        return lambda value: {k: _at(k, read, v) for k, v in _exactly(dict, value).items()}
    if origin is list or Ellipsis in parts:
        read = _reader(parts[0])
        return lambda value: origin(_at(i, read, v) for i, v in enumerate(_exactly(list, value)))
    if origin is tuple:
        return _row(lambda *items: items, parts)
    if issubclass(kind, tuple):
        return _row(kind, tuple(get_type_hints(kind).values()))
    return _record(kind)


def _at(key: object, read: Reader, value: object) -> Any:
    try:
        return read(value)
    except DecodeError as error:
        error.path.insert(0, key)
        raise


def _exactly(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise DecodeError(f"should be {NOUNS[kind]}")
    if isinstance(value, int) and abs(value) > LARGEST_INTEGER:
        raise DecodeError("is too large")
    return value


def _number(value: Any) -> float:
    if type(value) is float or value in NOT_FINITE:
        return float(value)
    return float(_exactly(int if type(value) is int else float, value))


def _union(readers: list[Reader], optional: bool) -> Reader:
    def read(value: object) -> Any:
        if optional and value is None:
            return None
        for attempt in readers[:-1]:
            try:
                return attempt(value)
            except DecodeError:
                continue
        return readers[-1](value)

    return read


def _row(make: Callable[..., Any], kinds: tuple[Any, ...]) -> Reader:
    readers = list(map(_reader, kinds))

    def read(value: Any) -> Any:
        if len(_exactly(list, value)) != len(readers):
            raise DecodeError(f"should hold {len(readers)} values")
        return make(*(_at(i, each, value[i]) for i, each in enumerate(readers)))

    return read


def _record(kind: Any) -> Reader:
    hints, fields = get_type_hints(kind), dataclasses.fields(kind)
    readers = {each.name: _reader(hints[each.name]) for each in fields}
    required = [each.name for each in fields if each.default is each.default_factory]

    def read(value: Any) -> Any:
        _exactly(dict, value)
        for name in required:
            if name not in value:
                raise DecodeError(f"lacks {name!r}")
        return kind(**{k: _at(k, readers[k], v) for k, v in value.items() if k in readers})

    return read
