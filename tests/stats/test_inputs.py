"""Labels, gaps and large integers, as they reach the tests."""

import os
import signal
import threading
from decimal import Decimal
from functools import partial

import numpy as np
import pandas as pd
import pytest
from flint import ctx

import crosst2
from crosst2.errors import InputError, NonFiniteError, PairingWarning
from crosst2.stats.rounding import working_precision

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning"),
    pytest.mark.usefixtures("each_route"),
]

X, Y = np.random.default_rng(5).normal([1, 20], [1, 3], (2, 12, 2))
WHOLE_X, WHOLE_Y = np.random.default_rng(6).integers(0, 50, (2, 9, 2))
TWO_SAMPLE = [
    crosst2.hotelling_ind,
    partial(crosst2.hotelling_ind, method="yao"),
    crosst2.hotelling_rel,
    crosst2.box_m,
    crosst2.two_group_analysis,
]


def frame(values, *names):
    return pd.DataFrame(values, columns=list(names))


@pytest.mark.parametrize(
    "popmean",
    [
        pd.Series({"b": 20, "a": 1}),
        {"B": 20, " a": 1},
        frame([[20, 1]], "b", "a"),
        pd.Series({"b": 20, "a": 1}).to_frame("mean"),
        pd.Series({"b": 20, "a": 1}).to_xarray(),
        pd.Series([1, 20]),
    ],
)
def test_a_null_mean_goes_by_label(popmean):
    x = frame(X, "a", "b")
    assert crosst2.hotelling_1samp(x, popmean) == crosst2.hotelling_1samp(X, [1, 20])
    assert crosst2.hotelling_rel(x, Y, popmean) == crosst2.hotelling_rel(X, Y, [1, 20])


@pytest.mark.parametrize("labels", [("a", "c"), ("a",), ("a", "b", "c"), ("a", "a")])
def test_a_null_mean_whose_labels_do_not_fit_is_refused(labels):
    with pytest.raises(InputError, match="labels of x and popmean do not fit"):
        crosst2.hotelling_1samp(frame(X, "a", "b"), pd.Series(1.0, index=labels))


@pytest.mark.parametrize("labels", [("b_post", "a_post"), ("b", "a")])
def test_the_null_mean_of_pairs_may_be_named_after_either_side_or_the_variable(labels):
    x, y = frame(X, "a_pre", "b_pre"), frame(Y, "a_post", "b_post")
    result = crosst2.hotelling_rel(x, y, pd.Series([2, 1], index=labels))
    assert result == crosst2.hotelling_rel(X, Y, [1, 2])


@pytest.mark.parametrize("test", TWO_SAMPLE)
def test_frames_go_by_label(test):
    x, expected = frame(X, "a", "b"), tuple(test(X, Y))
    for y in frame(Y[:, ::-1], "b", "a"), frame(Y[:, ::-1], "B", "A"), pd.DataFrame(Y):
        assert tuple(test(x, y)) == expected
    assert tuple(test(frame(X, "old a", "old b"), frame(Y, "new a", "new b"))) == expected
    with pytest.raises(InputError, match="only x has 'b', and only y has 'c'"):
        test(x, frame(Y, "a", "c"))


def test_only_pairs_and_single_columns_may_have_unrelated_names():
    x, y = frame(X, "a", "b"), frame(Y, "c", "d")
    assert crosst2.hotelling_rel(x, y) == crosst2.hotelling_rel(X, Y)
    assert crosst2.ttest_ind(x[["a"]], y[["c"]]) == crosst2.ttest_ind(X[:, 0], Y[:, 0])
    with pytest.raises(InputError, match="do not fit"):
        crosst2.hotelling_ind(x, y)


@pytest.mark.parametrize("names", ["a_pre b_pre b_post a_post", "t1 t2 t2 t3"])
def test_doubtful_pairs_of_columns_go_by_position_with_a_warning(names):
    x, y = frame(X, *names.split()[:2]), frame(Y, *names.split()[2:])
    with pytest.warns(PairingWarning, match="columns"):
        assert crosst2.hotelling_rel(x, y) == crosst2.hotelling_rel(X, Y)


def test_rows_that_are_series_go_by_label():
    rows = [row[:: (-1) ** index] for index, row in frame(X, "a", "b").iterrows()]
    assert crosst2.hotelling_1samp(rows, {"b": 20, "a": 1}) == crosst2.hotelling_1samp(X, [1, 20])


@pytest.mark.parametrize(
    ("first", "second"), [("abcd", "abdc"), ("abcd", "acde"), ([0, 1, 2, 3], [3, 1, 2, 0])]
)
def test_rows_are_paired_by_position_with_a_warning_if_their_labels_disagree(first, second):
    x, y = pd.Series(X[:4, 0], list(first)), pd.Series(Y[:4, 0], list(second))
    with pytest.warns(PairingWarning, match="by position") as caught:
        assert crosst2.ttest_rel(x, y) == crosst2.ttest_rel(x.to_numpy(), y.to_numpy())
    assert caught[0].filename == __file__
    advised = crosst2.ttest_rel(*x.align(y, axis=0), nan_policy="omit")
    assert advised.df == len(set(first) & set(second)) - 1


def test_row_numbers_left_by_a_filter_give_no_warning():
    long = pd.Series(X[:, 0])
    for x, y in (long[::2], long[1::2]), (long[1:], long[:-1]):
        assert crosst2.ttest_rel(x, y).df == len(x) - 1


@pytest.mark.parametrize(
    "holed",
    [
        lambda m: list(np.ma.masked_array(X, m)),
        lambda m: [list(row) for row in np.ma.masked_array(X, m)],
        lambda m: np.where(m, pd.NA, X).tolist(),
        lambda m: np.where(m, pd.NA, X),
        lambda m: np.where(m, None, X).tolist(),
    ],
)
def test_a_gap_is_missing_in_any_container(holed):
    x = holed(np.arange(24).reshape(12, 2) == 1)
    assert crosst2.hotelling_1samp(x, nan_policy="omit") == crosst2.hotelling_1samp(X[1:])
    with pytest.raises(NonFiniteError, match="row 0, column 1"):
        crosst2.hotelling_1samp(x)


@pytest.mark.parametrize(
    ("offset", "container"),
    [
        (2**52, partial(np.array, dtype=np.int64)),
        (2**53, partial(np.array, dtype=np.int64)),
        (-(2**63), partial(np.array, dtype=np.int64)),
        (2**64 - 50, partial(np.array, dtype=np.uint64)),
        (2**63 - 25, np.ndarray.tolist),
        (3**200, np.ndarray.tolist),
        (10**20, np.vectorize(Decimal)),
        (2**60, lambda values: pd.DataFrame(values.tolist(), dtype="Int64")),
    ],
)
def test_large_integers_are_exact(offset, container):
    x, y = (container(values.astype(object) + offset) for values in (WHOLE_X, WHOLE_Y))
    for test in *TWO_SAMPLE, crosst2.profile_variance:
        assert tuple(test(x, y)) == tuple(test(WHOLE_X, WHOLE_Y))
    assert crosst2.hotelling_1samp(x, offset + 21) == crosst2.hotelling_1samp(WHOLE_X, 21)


def test_large_integers_are_exact_beside_floats_and_gaps():
    big, expected = 2**53, tuple(crosst2.ttest_1samp([1, 3, 5, 9]))
    values = big + np.array([1, 3, 5, 9])
    assert round(crosst2.ttest_1samp(values, big).statistic, 4) == 2.6349
    for x in (
        [*values.tolist(), np.nan],
        [*values, np.ma.masked],
        pd.Series([*values, None], dtype="Int64"),
        np.ma.masked_equal([*values, 0], 0),
    ):
        assert tuple(crosst2.ttest_1samp(x, big, nan_policy="omit")) == expected
    mixed = pd.DataFrame({"time": WHOLE_X[:, 0] + 2**60, "size": X[:9, 0]})
    small = np.c_[WHOLE_X[:, 0], X[:9, 0]]
    result = crosst2.hotelling_1samp(mixed, {"size": 0.5, "time": 2**60 + 21})
    assert result == crosst2.hotelling_1samp(small, [21, 0.5])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_forked_while_another_thread_computes_gets_an_answer():
    expected, before = crosst2.hotelling_rel(X, Y), ctx.prec
    inside, forked = threading.Event(), threading.Event()

    def compute():
        with working_precision(777):
            inside.set()
            forked.wait()

    thread = threading.Thread(target=compute)
    thread.start()
    inside.wait()
    if (child := os.fork()) == 0:
        try:
            signal.alarm(30)
            os._exit(crosst2.hotelling_rel(X, Y) != expected or ctx.prec != before)
        finally:
            os._exit(2)
    forked.set()
    thread.join()
    assert os.waitpid(child, 0)[1] == 0
