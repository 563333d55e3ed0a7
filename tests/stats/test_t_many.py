"""The t-tests with `axis=`."""

import pickle
import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import crosst2
from crosst2.errors import NoAnswerWarning, NonFiniteError, PairingWarning, RoundingNoiseWarning

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.usefixtures("each_route")]

FIELDS = ("statistic", "pvalue", "logpvalue", "df", "estimate", "standard_error")
TESTS = [
    lambda x, y, **options: crosst2.ttest_1samp(x, 95, **options),
    crosst2.ttest_rel,
    crosst2.ttest_ind,
    partial(crosst2.ttest_ind, equal_var=False),
]
X, Y = np.round(np.random.default_rng(0).normal(100, 15, (2, 7, 5)), 1)


def draw(*shape):
    return np.random.default_rng(shape).normal(size=shape)


def numbers(result):
    return np.array([getattr(result, name) for name in FIELDS])


def one_by_one(test, x, y, **options):
    def single(a, b):
        try:
            return numbers(test(a, b, **options))
        except crosst2.NoAnswerError:
            return np.full(len(FIELDS), np.nan)

    return np.array(list(map(single, x.T, y.T))).T


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_each_column_is_the_single_test(test, alternative):
    many = test(X, Y, axis=0, alternative=alternative)
    singles = [test(x, y, alternative=alternative) for x, y in zip(X.T, Y.T, strict=True)]
    assert numbers(many).T.tolist() == [numbers(each).tolist() for each in singles]
    assert list(zip(*many.confidence_interval(0.9), strict=True)) == [
        each.confidence_interval(0.9) for each in singles
    ]
    assert many.critical_value().tolist() == [each.critical_value() for each in singles]


@pytest.mark.parametrize(
    ("name", "first", "second", "axis"),
    [
        ("ttest_ind", (4, 6, 3), (4, 5, 3), 1),
        ("ttest_ind", (2, 1, 6), (3, 5), -1),
        ("ttest_ind", (6, 3), (5, 1), 0),
        ("ttest_ind", (6, 3), (5,), None),
        ("ttest_ind", (6,), (5,), 0),
        ("ttest_ind", (3, 2, 4), (2, 2, 5), (0, 2)),
        ("ttest_ind", (6, 0), (5, 0), 0),
        ("ttest_rel", (3, 6), (6,), 1),
        ("ttest_1samp", (6, 3), (3,), 0),
        ("ttest_1samp", (3, 6), (3, 1), 1),
        ("ttest_1samp", (6,), (4, 1), -1),
        ("ttest_1samp", (6, 1), (), 0),
        ("ttest_1samp", (6, 2), (), None),
    ],
)
def test_shapes_broadcast_as_in_scipy(name, first, second, axis):
    x, y = draw(*first), draw(*second)
    ours, theirs = (getattr(package, name)(x, y, axis=axis) for package in (crosst2, stats))
    for field in "statistic", "pvalue", "df":
        assert np.shape(getattr(ours, field)) == np.shape(theirs.pvalue)
        np.testing.assert_allclose(getattr(ours, field), getattr(theirs, field), rtol=1e-11)
    np.testing.assert_allclose(ours.confidence_interval(), theirs.confidence_interval(), rtol=1e-9)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("nan_policy", [None, "propagate", "omit"])
def test_sparse_counts_have_nan_just_where_a_single_test_has_no_answer(test, nan_policy):
    values = [0, 0, 0, 0, 0, 1, 0.1, np.nan, np.nan, np.inf]
    x, y = np.random.default_rng(1).choice(values, (2, 3, 150))
    with pytest.warns(NoAnswerWarning) as caught:
        result = test(x, y, axis=0, nan_policy=nan_policy)
    assert [warning.filename for warning in caught] == [__file__]
    expected = one_by_one(test, x, y, nan_policy="omit" if nan_policy == "omit" else "raise")
    np.testing.assert_equal(numbers(result), expected)
    assert f"for {np.isnan(expected[0]).sum()} of 150" in str(caught[0].message)


def test_the_warning_names_the_columns_and_their_faults():
    x = pd.DataFrame(X, columns=list("abcde")).assign(b=3.0, d=np.inf, e=0)
    words = "3 of 5: NaN or infinity in column 'd'; no variance in columns 'b', 'e'$"
    for table, axis in (x, 0), (x.T, 1):
        with pytest.warns(NoAnswerWarning, match=words):
            result = crosst2.ttest_1samp(table, axis=axis)
        assert np.isnan(result.confidence_interval().low).tolist() == [0, 1, 0, 1, 1]
    with pytest.warns(NoAnswerWarning, match=r"too few values in columns \(0, 0\), .* 10 more"):
        crosst2.ttest_1samp(np.empty((5, 0, 6)), axis=1)


def test_nan_can_be_refused():
    with pytest.raises(NonFiniteError, match="y holds NaN in column 2"):
        crosst2.ttest_ind(X, Y * [1, 1, np.nan, 1, 1], axis=0, nan_policy="raise")


def test_labels_are_matched_along_either_axis():
    x, y = (pd.DataFrame(values, columns=list("abcde")) for values in (X, Y))
    null = pd.Series([5, 4, 3, 2, 1], list("edcba"))
    expected = numbers(crosst2.ttest_rel(X, Y, [1, 2, 3, 4, 5], axis=0))
    y = y[list("badce")]
    np.testing.assert_equal(numbers(crosst2.ttest_rel(x, y, null, axis=0)), expected)
    np.testing.assert_equal(numbers(crosst2.ttest_rel(x.T, y.T, dict(null), axis=1)), expected)
    with pytest.warns(PairingWarning):
        crosst2.ttest_rel(x, y[::-1], axis=0)


def test_large_integers_are_exact():
    whole = np.rint(X).astype(np.int64)
    offsets = np.array([0, 2**62, 2**53, 0, -(2**60)])
    result = crosst2.ttest_1samp(whole + offsets, offsets + 99, axis=0)
    assert result.pvalue.tolist() == crosst2.ttest_1samp(whole, 99, axis=0).pvalue.tolist()


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_columns_that_vary_by_rounding_share_one_warning(kind):
    x = X.astype(kind)
    x[:, [1, 3]] = (x[:, [1, 3]] / 50 + kind(0.3)) - x[:, [1, 3]] / 50
    with pytest.warns(RoundingNoiseWarning, match="columns 1, 3") as caught:
        result = crosst2.ttest_1samp(x, axis=0)
    assert len(caught) == 1
    with warnings.catch_warnings(action="ignore"):
        assert result.pvalue[3] == crosst2.ttest_1samp(x[:, 3]).pvalue


def test_a_result_outlives_its_input_and_pickles():
    x = X.copy()
    many, single = crosst2.ttest_1samp(x, 80, axis=0), crosst2.ttest_1samp(x[:, 0], 0)
    x[:] = 0
    # At this level one end all but vanishes, which only the exact estimate can round.
    level = 1 - single.pvalue
    expected = pickle.loads(pickle.dumps(crosst2.ttest_1samp(X[:, 0]))).confidence_interval(level)
    assert single.confidence_interval(level) == expected
    assert pickle.loads(pickle.dumps(many)).confidence_interval(level).low[0] == expected.low
    assert len(pickle.dumps(crosst2.ttest_1samp(draw(5000)))) < 1000


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: crosst2.ttest_ind(X, Y), "axis=0 tests each"),
        (lambda: crosst2.ttest_ind(X, Y, axis=2), "from -2 to 1; not 2"),
        (lambda: crosst2.ttest_ind(X, Y, axis="rows"), "axis must be"),
        (lambda: crosst2.ttest_ind(X, Y[:, :2], axis=0), r"x \(7, 5\), y \(7, 2\)"),
        (lambda: crosst2.ttest_rel(X, Y[1:], axis=0), "equally long"),
        (lambda: crosst2.ttest_1samp(X, X[0], axis=1), "popmean must have one value"),
        (lambda: crosst2.ttest_1samp(X, axis=0, nan_policy="drop"), "nan_policy"),
        (lambda: crosst2.ttest_1samp([["a"]], axis=0), "real numbers"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises(crosst2.InputError, match=words):
        call()
