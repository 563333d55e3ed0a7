"""From the containers that people have to doubles, losing neither a gap nor an integer's digits."""

import numbers
import sys
from decimal import Decimal
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crosst2.errors import InputError, NonFiniteError

Doubles = NDArray[np.float64]

DOUBLE_BITS = 53
# From here on every double is whole, so only its type can tell that a number was an integer.
ALL_WHOLE = 2.0**52
NARROW_BITS = {"float32": 24, "float16": 11, "float[pyarrow]": 24}
FOREIGN = ("date", "time", "duration", "int128", "uint128")


class Converted(NamedTuple):
    """The members of `inputs.Sample` that hold its numbers. A missing value is NaN."""

    values: Doubles
    rest: tuple[Doubles, ...] = ()
    bits: Doubles | None = None


def convert(values: Any, argument: str) -> Converted:
    """Convert an array, a masked array, a frame, a series or nested lists."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return Converted(values)
    try:
        values = _unmasked(values)
        array = _objects(values) if _lost_on_numpy(values) else np.asarray(values)
    except (TypeError, ValueError):
        raise InputError(f"{argument} must be numbers, in rows of equal length") from None
    if array.dtype.kind not in "biuf":
        array = _real_numbers(array, argument, values)
    try:
        doubles = array.astype(np.float64, copy=False)
    except OverflowError:
        raise NonFiniteError(f"{argument} holds a number too large for a double") from None
    if array.dtype.kind == "f" and array.itemsize > 8:
        return _from_long_doubles(array, doubles)
    all_floats = isinstance(values, np.ndarray) and array.dtype.kind == "f"
    if all_floats or not (np.abs(doubles) >= ALL_WHOLE).any():
        return Converted(doubles, (), _narrow_bits(values, array))
    if array.dtype.kind in "iu":
        return _from_integers(array, doubles)
    return _from_objects(_objects(values), doubles)


def _unmasked(values: Any) -> Any:
    """Replace masked entries by NaN. NumPy drops the masks of arrays that lie in a list."""
    if isinstance(values, np.ma.MaskedArray):
        data, mask = values.data, np.ma.getmaskarray(values)
        if not mask.any():
            return data
        return np.where(mask, np.nan, data if data.dtype.kind == "f" else data.astype(object))
    if isinstance(values, list | tuple):
        kinds = set(map(type, values))
        if kinds <= {list, tuple}:
            kinds = {type(item) for row in values for item in row}
        if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
            return list(map(_unmasked, values))
    return values


def _lost_on_numpy(values: Any) -> bool:
    """Say whether a column store would hand over dates as plain numbers, or fail to convert."""
    if not (
        type(values).__module__.startswith(("polars.", "pyarrow.")) and hasattr(values, "shape")
    ):
        return False
    arrow = hasattr(values, "column_names")
    kinds = values.schema.types if arrow else getattr(values, "dtypes", None)
    return any(
        str(kind).lower().startswith(FOREIGN) for kind in kinds or [getattr(values, "dtype", "")]
    )


def _real_numbers(array: NDArray[Any], argument: str, given: Any) -> NDArray[Any]:
    """Return objects with NaN for each missing one, or refuse the first that is no real number."""
    # Whoever holds pandas' missing value has imported pandas.
    gaps = {type(None), type(np.ma.masked), type(getattr(sys.modules.get("pandas"), "NA", None))}
    kinds = set(map(type, array.flat))
    if refused := {kind for kind in kinds - gaps if not _is_real(kind)}:
        at, item = next(entry for entry in np.ndenumerate(array) if type(entry[1]) in refused)
        if array.ndim == 0 and item is given and not isinstance(item, str | bytes | complex):
            kind = type(item).__name__
            raise InputError(f"{argument} must be an array, a frame or a list, not a {kind}")
        place = ""
        if array.ndim == 2:
            names = getattr(given, "column_names", getattr(given, "columns", None))
            place = f" in column {at[1] if names is None else list(names)[at[1]]!r}"
        raise InputError(f"{argument} must hold real numbers, not {str(item)!r}{place}")
    if not kinds & gaps:
        return array
    missing = np.array([type(item) in gaps for item in array.flat]).reshape(array.shape)
    return np.where(missing, np.nan, array)


def _is_real(kind: type) -> bool:
    return kind is not np.timedelta64 and issubclass(kind, numbers.Real | Decimal | np.bool_)


def _narrow_bits(values: Any, array: NDArray[Any]) -> Doubles | None:
    """Return each column's precision, if any is less than a double's."""
    if array.ndim == 2 and hasattr(values, "dtypes"):
        kinds = list(values.dtypes)
    elif array.dtype.kind == "f" and array.itemsize < 8:
        kinds = [array.dtype]
    else:
        return None
    known = {kind: NARROW_BITS.get(str(kind).lower(), DOUBLE_BITS) for kind in set(kinds)}
    if min(known.values(), default=DOUBLE_BITS) == DOUBLE_BITS:
        return None
    return np.full(_columns(array), [known[kind] for kind in kinds], dtype=np.float64)


def _from_integers(array: NDArray[Any], doubles: Doubles) -> Converted:
    # Without its last 11 bits, a 64-bit integer is a double.
    low = array & 2047
    rest = ((array - low).astype(np.float64) - doubles) + low
    return Converted(doubles, (rest,) if rest.any() else (), np.full(_columns(array), np.inf))


def _from_long_doubles(array: NDArray[Any], doubles: Doubles) -> Converted:
    left, rest = np.subtract(array, doubles, np.zeros_like(array), where=np.isfinite(doubles)), []
    while (term := left.astype(np.float64)).any():
        rest.append(term)
        left -= term
    bits = np.full(_columns(array), np.finfo(array.dtype).nmant + 1.0) if rest else None
    return Converted(doubles, tuple(rest), bits)


def _objects(values: Any) -> NDArray[Any]:
    """Return the entries as they are, before NumPy has found one type for them all."""
    if hasattr(values, "iloc"):
        return np.asarray(values.astype(object))
    if hasattr(values, "column_names"):
        return np.array([column.to_pylist() for column in values.columns], dtype=object).T
    for method in "rows", "to_list", "to_pylist":
        if callable(listed := getattr(values, method, None)):
            return np.array(listed(), dtype=object)
    return np.array(values, dtype=object)


def _from_objects(objects: NDArray[Any], doubles: Doubles) -> Converted:
    large = np.isfinite(doubles) & (np.abs(doubles) >= ALL_WHOLE)
    items = [item[()] if isinstance(item, np.ndarray) else item for item in objects[large]]
    whole = [not isinstance(item, float | np.floating) and item == int(item) for item in items]
    if not any(whole):
        return Converted(doubles)
    pieces = [
        _pieces(int(item))[1:] if keep else [] for item, keep in zip(items, whole, strict=True)
    ]
    rest = []
    for layer in zip_longest(*pieces, fillvalue=0.0):
        rest.append(np.zeros(doubles.shape))
        rest[-1][large] = layer
    integers = np.zeros(doubles.shape, dtype=bool)
    integers[large] = whole
    # Beside such integers, the last bits of a column's smaller numbers count for nothing.
    some, others = (
        m.reshape(-1, _columns(doubles)).any(axis=0) for m in (integers, large ^ integers)
    )
    return Converted(doubles, tuple(rest), np.where(some & ~others, np.inf, DOUBLE_BITS))


def _pieces(number: int) -> list[float]:
    """Return doubles whose exact sum is `number`, the nearest one first."""
    pieces = []
    while number:
        pieces.append(float(number))
        number -= int(pieces[-1])
    return pieces


def _columns(array: NDArray[Any]) -> int:
    return int(array.shape[1]) if array.ndim == 2 else 1
