"""The values that cross between the languages, and their conversion from and to Python's.

A value is None, a bool, int, float or str; an array of float64, int64, bool or objects (texts, or
`Precise` numbers); a `Factor`, a `Frame` or an `Opaque`; or a list or dict of values. A missing
element is NaN among doubles, None among texts, and masked among integers and booleans.
"""

import numbers
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Value = Any

# Integers cross as doubles, which hold them exactly up to here.
LARGEST_INTEGER = 2**53


class Precise(float):
    """The double nearest to a result that was computed in higher precision."""


class Symbol(str):
    """A text that Julia is given as a symbol."""


@dataclass(frozen=True)
class Opaque:
    """Stands for what cannot cross, such as a function."""

    kind: str


@dataclass(frozen=True, eq=False)
class Factor:
    """Labels, as places in `levels` counted from 0; a missing one is −1."""

    codes: NDArray[np.int64]
    levels: list[str]

    def labels(self) -> NDArray[np.object_]:
        """Return the text of each element, or None."""
        return np.array([*self.levels, None], dtype=object)[self.codes]


@dataclass(frozen=True, eq=False)
class Frame:
    """A data frame. `rows` holds the rows' names, if they have any."""

    columns: dict[str, Value]
    rows: list[str] | None = None


class Reach(NamedTuple):
    """How much of a result is read: levels of nesting, and elements of one array or list."""

    depth: int
    length: int


WHOLE = Reach(16, 2**31 - 1)
# A test's fields are single numbers. Its result may also hold the data, which need not come back.
BRIEF = Reach(5, 64)


def to_value(item: Any, reach: Reach = WHOLE) -> Value:
    """Convert a Python object. One of an unknown class gives its public attributes."""
    return _Converter(reach).value(item, reach.depth, 0)


def from_value(value: Value) -> Any:
    """Return a copy in the types that a Python function expects: pandas', if it is installed."""
    if isinstance(value, np.ndarray):
        return value.copy(order="C")
    if isinstance(value, list):
        return [from_value(item) for item in value]
    if isinstance(value, dict):
        return {name: from_value(item) for name, item in value.items()}
    if not isinstance(value, Factor | Frame):
        return str(value) if isinstance(value, Symbol) else value
    if not find_spec("pandas"):
        return value.labels() if isinstance(value, Factor) else from_value(value.columns)
    import pandas as pd

    if isinstance(value, Factor):
        return pd.Categorical.from_codes(value.codes.copy(), value.levels)
    return pd.DataFrame(from_value(value.columns), index=value.rows)


def whole_array(doubles: NDArray[np.float64], kind: type) -> Value:
    """Return integers or booleans, masked where `doubles` is NaN."""
    missing = np.isnan(doubles)
    array: Any = np.where(missing, 0, doubles).astype(kind)
    return np.ma.array(array, mask=missing) if missing.any() else array


def _is_missing(item: Any) -> bool:
    return item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _scalar(item: Any) -> Value:
    if isinstance(item, bool | np.bool_):
        return bool(item)
    if isinstance(item, Precise | Symbol):
        return item
    if isinstance(item, str):
        return str(item)
    if isinstance(item, numbers.Integral) and abs(int(item)) <= LARGEST_INTEGER:
        return int(item)
    try:
        return Precise(item) if hasattr(item, "_mpf_") else float(item)
    except (TypeError, ValueError, OverflowError):
        return Opaque(type(item).__name__)


class _Converter:
    # A fitted model holds its model, which holds its data; further objects are machinery.
    MOST_NESTED_OBJECTS = 2

    def __init__(self, reach: Reach) -> None:
        self.reach = reach

    def value(self, item: Any, depth: int, objects: int) -> Value:
        if type(item) in (float, str, bool):
            return item
        if _is_missing(item):
            return None
        if isinstance(item, complex | np.complexfloating) or hasattr(item, "_mpc_"):
            return {"real": _scalar(item.real), "imag": _scalar(item.imag)}
        if isinstance(item, str | numbers.Number | np.bool_):
            return _scalar(item)
        if isinstance(item, Factor | Frame | Opaque):
            return item
        if isinstance(item, np.ndarray):
            return self._array(item, depth)
        kind = Opaque(type(item).__name__)
        if depth == 0:
            return kind
        if type(item).__module__.startswith("pandas"):
            return self._pandas(item, depth)
        if isinstance(item, Mapping):
            members = [(str(name), member) for name, member in item.items()]
        elif isinstance(item, list | tuple | range) and not hasattr(item, "_fields"):
            if len(item) > self.reach.length:
                return kind
            return [self.value(member, depth - 1, objects) for member in item]
        elif hasattr(item, "__array__"):
            return self._array(np.asarray(item), depth)
        elif objects < self.MOST_NESTED_OBJECTS and not isinstance(item, type | bytes | set):
            members = list(_attributes(item, computed=objects == 0))
            objects += not isinstance(item, tuple)
            if not members:
                return kind
        else:
            return kind
        return {name: self.value(member, depth - 1, objects) for name, member in members}

    def _array(self, array: Any, depth: int) -> Value:
        kind = array.dtype.kind
        if kind == "c":
            return {"real": self._array(array.real, depth), "imag": self._array(array.imag, depth)}
        if array.size > self.reach.length or kind not in "fiubOUT":
            return Opaque("array")
        if array.ndim == 0:
            return self.value(array[()], depth - 1, 0) if depth else Opaque("array")
        if kind == "f":
            # A copy, as a function may write its next result into the same array.
            return np.array(np.ma.filled(array, np.nan), dtype=np.float64)
        if kind in "iub":
            doubles = np.asarray(np.ma.filled(array.astype(np.float64), np.nan))
            if (np.abs(doubles) > LARGEST_INTEGER).any():
                return doubles
            return whole_array(doubles, np.bool_ if kind == "b" else np.int64)
        items = [self.value(item, max(depth - 1, 0), 0) for item in array.ravel().tolist()]
        gaps = (item is None or (isinstance(item, float) and item != item) for item in items)
        kinds = {type(item) for item, is_gap in zip(items, gaps, strict=True) if not is_gap}
        if kinds <= {str}:
            texts = [item if isinstance(item, str) else None for item in items]
            return np.array(texts, dtype=object).reshape(array.shape)
        if not kinds <= {bool, int, float, Precise}:
            return items
        doubles = np.array(items, dtype=np.float64).reshape(array.shape)
        if Precise in kinds:
            return np.frompyfunc(Precise, 1, 1)(doubles)
        return doubles if float in kinds else whole_array(doubles, bool if kinds == {bool} else int)

    def _pandas(self, item: Any, depth: int) -> Value:
        if not hasattr(item, "shape") or not item.shape or len(item) > self.reach.length:
            return Opaque(type(item).__name__)
        index: Any = getattr(item, "index", ())
        named = len(index) and index.dtype.kind not in "iu" and index.is_unique
        rows = [str(name) for name in index] if named else None
        if item.ndim == 2:
            return Frame(
                {str(name): self._column(part, depth) for name, part in item.items()}, rows
            )
        if rows:
            return {
                name: self.value(part, depth - 1, 0) for name, part in zip(rows, item, strict=True)
            }
        return self._column(item, depth)

    def _column(self, column: Any, depth: int) -> Value:
        if column.dtype.name == "category":
            labels = getattr(column, "cat", column)
            codes = np.asarray(labels.codes, dtype=np.int64)
            return Factor(codes, [str(level) for level in labels.categories])
        # pandas would turn integers with a gap into doubles.
        plain = isinstance(column.dtype, np.dtype)
        return self._array(np.asarray(column, dtype=None if plain else object), depth)


def _attributes(item: Any, computed: bool) -> Iterator[tuple[str, Any]]:
    """Yield public attributes, the declared ones first; `computed` adds the properties."""
    declared = getattr(item, "_fields", None) or getattr(item, "__dataclass_fields__", ())
    names = [*declared, *getattr(item, "__dict__", ()), *(dir(item) if computed else ())]
    for name in dict.fromkeys(names):
        # A property that cannot be read is not one of the results.
        with suppress(Exception):
            if not name.startswith("_") and not callable(member := getattr(item, name)):
                yield name, member
