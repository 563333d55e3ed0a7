import numpy as np
import pandas as pd
import pytest

import crosst2
from crosst2.independence import CCA, HHG, MGC, RV, Dcorr, Hsic

pytestmark = pytest.mark.filterwarnings("error")
every_test = pytest.mark.parametrize("test", [MGC, Dcorr, Hsic, HHG, CCA, RV])
X, Y = np.random.default_rng(0).normal(size=(2, 15, 2))
COUNTS = np.random.default_rng(1).integers(0, 40, size=(15, 2))


@every_test
@pytest.mark.parametrize("offset", [2**53, 2**62, 10**40])
def test_large_integers_keep_their_differences(test, offset):
    x = [[offset + first, second] for first, second in COUNTS.tolist()]
    expected = pytest.approx(test().statistic(COUNTS, Y), rel=1e-13, abs=0)
    assert test().statistic(x, Y) == expected
    assert test().statistic(pd.DataFrame(x), Y) == expected


@pytest.mark.parametrize("test", [MGC, HHG])
def test_evenly_spaced_nanoseconds_keep_their_ties(test):
    times = 1_700_000_000_000_000_001 + (10**16 + 1) * np.arange(15)
    expected = test().statistic(range(15), Y)
    assert test().statistic(times, Y) == pytest.approx(expected, rel=1e-13, abs=0)


def test_other_measures_shift_large_integers_or_warn():
    assert Dcorr("l1").statistic(2**60 + COUNTS, Y) == Dcorr("l1").statistic(COUNTS, Y)
    with pytest.warns(crosst2.RoundingNoiseWarning, match="round the integers of x"):
        Dcorr(lambda x: abs(x - x.T)).statistic(2**60 + COUNTS[:, 0], Y[:, 0])


@every_test
def test_a_masked_row_is_missing(test):
    masked = np.ma.array(X, mask=np.arange(30).reshape(15, 2) == 1)
    for x in masked, list(masked), [[X[0, 0], pd.NA], *X[1:].tolist()]:
        assert test().statistic(x, Y, nan_policy="omit") == test().statistic(X[1:], Y[1:])
        with pytest.raises(crosst2.NoAnswerError, match="NaN in row 0, column 1"):
            test().statistic(x, Y)


@every_test
def test_rows_in_two_orders_warn(test):
    x, y = pd.DataFrame(X, columns=["a", "b"]), pd.DataFrame(Y, columns=["b", "c"])
    assert test().statistic(x, y) == pytest.approx(test().statistic(X, Y), rel=1e-13, abs=0)
    with pytest.warns(crosst2.PairingWarning):
        test().statistic(x, y.sort_values("c"))


@every_test
def test_a_sample_that_varies_only_by_rounding_warns(test):
    with pytest.warns(crosst2.RoundingNoiseWarning, match="only by rounding") as caught:
        test().statistic(X, (10 * Y[:, 0] + 0.3) - 10 * Y[:, 0])
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ([*X.T, 100 - X[:, 0] - X[:, 1]], "columns 0, 1, 2 .* collinear"),
        (np.float32([*X.T, X[:, 0] / 3]), "columns 0, 2 .* collinear"),
        ([1e11 + X[:, 0], X[:, 0]], "columns 0, 1 .* collinear"),
        ([X[:, 0], (X[:, 1] + 0.3) - X[:, 1]], "column 1 .* constant"),
    ],
)
def test_cca_warns_of_columns_that_are_collinear_but_for_rounding(columns, words):
    with pytest.warns(crosst2.RoundingNoiseWarning, match=f"in x, {words}"):
        CCA().statistic(np.transpose(columns), Y)
    RV().statistic(np.transpose(columns), Y)


def test_hsic_warns_of_a_bandwidth_that_is_rounding():
    with pytest.warns(crosst2.RoundingNoiseWarning, match="bandwidth"):
        Hsic().statistic([0.3] * 7 + [0.1 + 0.2] * 6 + [1, 2], Y)


@every_test
def test_offsets_scales_and_close_columns_do_not_warn(test):
    close = np.column_stack([X[:, 0], X[:, 0] + 1e-10 * X[:, 1]])
    for x in 1e10 + X, 1e-300 * X, X * [1e200, 1], X.astype(np.float32), 2**51 + COUNTS, close:
        assert np.isfinite(test().statistic(x, Y))
