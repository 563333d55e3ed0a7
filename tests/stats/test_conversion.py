"""Containers that NumPy would convert wrongly, or not at all."""

from datetime import date

import numpy as np
import polars as pl
import pyarrow as pa
import pytest

import crosst2

pytestmark = pytest.mark.filterwarnings("error")
X, Y = np.random.default_rng(0).integers(0, 50, size=(2, 12, 2))


@pytest.mark.parametrize(
    ("frame", "offset"),
    [(pa.table, 2**60), (pl.DataFrame, 2**60), (pl.DataFrame, 2**100)],
)
def test_column_stores_keep_large_integers_and_nulls(frame, offset):
    def columns(sample, *more):
        return dict(
            zip("ab", [[*c, *more] for c in (sample.astype(object) + offset).T], strict=True)
        )

    x, y = frame(columns(X, None)), frame(columns(Y)).select(["b", "a"])
    assert crosst2.hotelling_ind(x, y, nan_policy="omit") == crosst2.hotelling_ind(X, Y)


@pytest.mark.skipif(np.finfo(np.longdouble).nmant < 63, reason="a long double is a double here")
def test_long_doubles_are_exact():
    x, y = (1 + sample.astype(np.longdouble) / 2**61 for sample in (16 * X, 16 * Y))
    x = np.vstack([x, [np.nan, 1]])
    assert crosst2.hotelling_ind(x, y, nan_policy="omit") == crosst2.hotelling_ind(X, Y)


@pytest.mark.parametrize("frame", [pa.table, pl.DataFrame])
def test_a_date_is_no_number(frame):
    x = frame({"v": [0.5, 2.0, 1.5], "day": [date(2020, 1, day) for day in (1, 2, 4)]})
    with pytest.raises(crosst2.InputError, match=r"not '2020-01-01.*' in column 'day'"):
        crosst2.hotelling_1samp(x)


@pytest.mark.parametrize("x", [{"a": [1, 2]}, (row for row in X), {1, 2}])
def test_another_container_is_refused_by_its_name(x):
    with pytest.raises(crosst2.InputError, match=f"or a list, not a {type(x).__name__}$"):
        crosst2.hotelling_1samp(x)
