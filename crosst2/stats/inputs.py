"""The one validator: array-likes and data frames in, matrices of doubles out."""

import math
import numbers
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crosst2.errors import InputError, NonFiniteError, TooFewRowsError

Matrix = NDArray[np.float64]
NanPolicy = Literal["raise", "omit"]


class Sample(NamedTuple):
    """Observations by row, with the names that errors use for the argument and its columns."""

    values: Matrix
    argument: str
    names: Sequence[str] | None = None

    @property
    def columns(self) -> Sequence[str]:
        """The columns' names, which a data frame gives; otherwise positions counted from 0."""
        return self.names or [str(index) for index in range(self.values.shape[1])]

    def label(self, column: int) -> str:
        """Return a column's name for a message."""
        return repr(self.names[column]) if self.names else str(column)

    def require_finite(self) -> None:
        """Raise an error that names the first NaN or infinity, if there is one."""
        finite = np.isfinite(self.values)
        if finite.all():
            return
        row, column = np.argwhere(~finite)[0]
        missing = math.isnan(self.values[row, column])
        raise NonFiniteError(
            f"{self.argument} holds {'NaN' if missing else 'infinity'} "
            f"in row {row}, column {self.label(column)} (counted from 0)"
        )


def as_doubles(values: Any, argument: str) -> Matrix:
    """Return `values` as an array of doubles, in which a missing value is NaN."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values
    try:
        if np.ma.isMaskedArray(values):
            values = np.where(np.ma.getmaskarray(values), np.nan, values)
        array = np.asarray(values)
        if array.dtype == object and hasattr(values, "isna"):
            array = np.where(values.isna(), np.nan, array)
    except (TypeError, ValueError):
        raise InputError(f"{argument} must be numbers, in rows of equal length") from None
    if array.dtype.kind not in "biuf":
        for position, item in np.ndenumerate(array):
            if not _is_real_or_missing(item):
                place = ""
                if array.ndim == 2:
                    names = list(getattr(values, "columns", range(array.shape[1])))
                    place = f" in column {names[position[1]]!r}"
                raise InputError(f"{argument} must hold real numbers, not {str(item)!r}{place}")
    try:
        return array.astype(np.float64, copy=False)
    except OverflowError:
        raise NonFiniteError(f"{argument} holds a number too large for a double") from None


def as_sample(values: ArrayLike | Sample, argument: str) -> Sample:
    """Return a sample whose rows are observations; a vector is one column."""
    if isinstance(values, Sample):
        return values
    matrix = as_doubles(values, argument)
    if matrix.ndim == 1:
        matrix = matrix[:, None]
    if matrix.ndim != 2 or matrix.shape[1] == 0:
        raise InputError(f"{argument} must have rows and columns, not the shape {matrix.shape}")
    columns = getattr(values, "columns", None)
    return Sample(matrix, argument, None if columns is None else [str(name) for name in columns])


def one_sample(x: ArrayLike | Sample, nan_policy: NanPolicy) -> Sample:
    """Validate one sample. Finiteness is checked later, so that large inputs are read once."""
    return complete_rows([as_sample(x, "x")], nan_policy)[0]


def two_samples(
    x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy, *, paired: bool = False
) -> list[Sample]:
    """Validate two samples of the same variables."""
    first, second = as_sample(x, "x"), as_sample(y, "y")
    (rows1, columns1), (rows2, columns2) = first.values.shape, second.values.shape
    if columns1 != columns2:
        raise InputError(f"x and y must have the same columns, but have {columns1} and {columns2}")
    if first.names != second.names and sorted(first.names or ()) == sorted(second.names or ()):
        raise InputError("x and y must list their columns in the same order")
    if not paired:
        return complete_rows([first], nan_policy) + complete_rows([second], nan_policy)
    if rows1 != rows2:
        raise InputError(f"paired x and y must have the same rows, but have {rows1} and {rows2}")
    return complete_rows([first, second], nan_policy)


def null_mean(popmean: ArrayLike | None, columns: int) -> Matrix:
    """Return one null value for each column; a single number stands for all."""
    if popmean is None:
        return np.zeros(columns)
    values = as_doubles(popmean, "popmean")
    values = np.full(columns, values) if values.ndim == 0 else values.ravel()
    if len(values) != columns:
        raise InputError(f"popmean has {len(values)} values for {columns} columns")
    if not np.isfinite(values).all():
        raise NonFiniteError("popmean holds NaN or infinity")
    return values


def require_choice(value: object, argument: str, choices: Sequence[str]) -> None:
    """Raise an error unless `value` is one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{argument} must be one of {', '.join(choices)}; not {value!r}")


def probability(value: object, argument: str) -> float:
    """Return `value`, which must lie strictly between 0 and 1."""
    if not isinstance(value, numbers.Real) or not 0 < float(value) < 1:
        raise InputError(f"{argument} must be a number between 0 and 1, not {value!r}")
    return float(value)


def whole_number(value: object, argument: str, least: int) -> int:
    """Return `value`, which must be an integer of at least `least`."""
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
    if not whole or (number := int(value)) < least:  # type: ignore[call-overload]
        raise InputError(f"{argument} must be a whole number of at least {least}, not {value!r}")
    return int(number)


def _is_real_or_missing(item: object) -> bool:
    is_complex = isinstance(item, complex | np.complexfloating)
    is_number = isinstance(item, numbers.Number | np.bool_) and not isinstance(item, np.timedelta64)
    return item is None or (is_number and not is_complex)


def complete_rows(samples: list[Sample], nan_policy: NanPolicy) -> list[Sample]:
    """Apply `nan_policy` to samples whose rows belong together."""
    require_choice(nan_policy, "nan_policy", ("raise", "omit"))
    if nan_policy == "omit":
        missing = np.any([np.isnan(sample.values).any(axis=1) for sample in samples], axis=0)
        if missing.any():
            samples = [sample._replace(values=sample.values[~missing]) for sample in samples]
    if len(samples[0].values) == 0:
        raise TooFewRowsError(f"too few rows: {samples[0].argument} has no complete row")
    return samples
