"""SciPy's `axis=`: from arrays of any shape to samples that have one column for each test."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple

from crosst2.errors import InputError
from crosst2.stats import labels
from crosst2.stats.conversion import Converted, convert
from crosst2.stats.inputs import Matrix, Sample

Axis = int | tuple[int, ...] | None


class Columns(NamedTuple):
    """Copies of the samples, their null means as one row, and the shape that the results take."""

    samples: list[Sample]
    null: Sample
    shape: tuple[int, ...]

    def label(self, column: int) -> str:
        """Return a test's name for a message."""
        if len(self.shape) > 1:
            return str(tuple(map(int, np.unravel_index(column, self.shape))))
        return self.samples[0].label(column)


def side_by_side(given: Sequence[Any], popmean: Any, axis: Axis, paired: bool) -> Columns:
    """Lay out x, or x and y. The axes other than `axis` broadcast, those of `popmean` too."""
    tables = [
        Converted(table.values, table.rest, table.bits)
        if isinstance(table, Sample)
        else convert(labels.with_column_labels(table, argument)[0], argument)
        for table, argument in zip(given, "xy", strict=False)
    ]
    popmean, null_names = labels.with_entry_labels(0.0 if popmean is None else popmean)
    null = convert(popmean, "popmean")
    if axis is None:
        tables, axis = [_reshaped(table, (-1,)) for table in tables], 0
        null = _reshaped(null, (-1,))
    dimensions = max(1, *(table.values.ndim for table in (*tables, null)))
    axes = _axes(axis, dimensions)

    # Only in a table do the tests have labels: those of its other axis.
    other = 1 - axes[0] if dimensions == 2 and len(axes) == 1 else None
    names = [
        _test_labels(each, other) if other is not None and table.values.ndim == 2 else None
        for each, table in zip(given, tables, strict=True)
    ]
    if other is not None and null_names and names[0]:
        null = _reshaped(null, (1, -1) if other else (-1, 1))
        order = labels.null_order(null_names, names[0], names[-1] if paired else None)
        null = _taken(null, order, other)
    if other is not None and names[0] and names[1:] and names[1] and len(names[0]) == len(names[1]):
        tables[1] = _taken(tables[1], labels.partners(names[0], names[1], paired), other)

    fronted = [_fronted(table, axes, dimensions) for table in (*tables, null)]
    rows = [len(table.values) for table in fronted]
    if rows[-1] != 1:
        raise InputError(f"popmean must have one value along axis {axis}, not {rows[-1]}")
    if paired and rows[0] != rows[1]:
        raise InputError(
            f"paired x and y must be equally long along axis {axis}, not {rows[0]} and {rows[1]}"
        )
    if paired and axes == (0,):
        labels.warn_of_row_order(*given)
    elif paired and other == 0 and all(names):
        labels.warn_of_row_order(*(getattr(each, "T", each) for each in given))
    arguments = [*"xy"[: len(given)], "popmean"]
    try:
        shape = np.broadcast_shapes(*(table.values.shape[1:] for table in fronted))
    except ValueError:
        shapes = zip(arguments, (*tables, null), strict=True)
        listed = ", ".join(f"{name} {table.values.shape}" for name, table in shapes)
        raise InputError(f"apart from axis {axis}, the shapes must broadcast: {listed}") from None
    known = next((each for each in names if each and (len(each),) == shape), None)
    *samples, null_row = (
        _sample(table, shape, argument, known)
        for table, argument in zip(fronted, arguments, strict=True)
    )
    return Columns(samples, null_row, shape)


def _axes(axis: Any, dimensions: int) -> tuple[int, ...]:
    try:
        return normalize_axis_tuple(axis, dimensions)
    except (TypeError, ValueError):
        raise InputError(
            f"axis must be None, or one or more different whole numbers from {-dimensions} to "
            f"{dimensions - 1}; not {axis!r}"
        ) from None


def _test_labels(table: Any, axis: int) -> Sequence[str] | None:
    if isinstance(table, Sample):
        return table.names if axis else None
    return labels.with_column_labels(table, "x")[1] if axis else labels.axis_labels(table, 0)


def _terms(table: Converted) -> list[Matrix]:
    """Return the table's arrays, all in the shape of its values."""
    bits = [] if table.bits is None else [table.bits if table.values.ndim else table.bits[0]]
    return [table.values, *table.rest, *(np.broadcast_to(b, table.values.shape) for b in bits)]


def _rebuilt(table: Converted, terms: list[Matrix]) -> Converted:
    bits = None if table.bits is None else terms.pop()
    return Converted(terms[0], tuple(terms[1:]), bits)


def _reshaped(table: Converted, shape: tuple[int, ...]) -> Converted:
    return _rebuilt(table, [term.reshape(shape) for term in _terms(table)])


def _taken(table: Converted, order: list[int], axis: int) -> Converted:
    if order == sorted(order):
        return table
    return _rebuilt(table, [term.take(order, axis) for term in _terms(table)])


def _fronted(table: Converted, axes: tuple[int, ...], dimensions: int) -> Converted:
    """Put the observations along the first axis."""
    terms = []
    for term in _terms(table):
        moved = np.moveaxis(term[(None,) * (dimensions - term.ndim)], axes, range(len(axes)))
        terms.append(moved.reshape(math.prod(moved.shape[: len(axes)]), *moved.shape[len(axes) :]))
    return _rebuilt(table, terms)


def _sample(
    table: Converted, shape: tuple[int, ...], argument: str, names: Sequence[str] | None
) -> Sample:
    rows, tests = len(table.values), math.prod(shape)
    values, *rest = (
        np.broadcast_to(np.array(term), (rows, *shape)).reshape(rows, tests)
        for term in (table.values, *table.rest)
    )
    bits = None
    if table.bits is not None:
        bits = np.broadcast_to(table.bits.min(axis=0, initial=np.inf), shape).reshape(tests)
    return Sample(values, argument, names, tuple(rest), bits)
