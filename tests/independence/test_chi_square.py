import math

import numpy as np
import pytest

import crosst2
from crosst2.independence import Dcorr, Hsic
from crosst2.oracle.tails import chi2_tail

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.parametrize("test", [Dcorr, Hsic])]


def test_the_logarithm_outlives_the_pvalue(test):
    result = test().test(range(1600), range(1600))
    assert result.pvalue == 0
    assert result.logpvalue == chi2_tail(1600 * result.statistic + 1, 1)["logpvalue"] < -800


@pytest.mark.parametrize(
    ("rows", "ones", "met"), [(100, 2, 2), (100, 5, 5), (100, 5, 2), (30, 3, 3), (600, 10, 3)]
)
def test_rare_events_that_meet_warn(test, rows, ones, met):
    x = np.arange(rows) < ones
    y = np.roll(x, ones - met)
    with pytest.warns(crosst2.ApproximationWarning, match=f"about {ones} of the {rows}") as caught:
        pvalue = test().test(x, y).pvalue
    assert caught[0].filename == __file__
    ways = sum(math.comb(ones, k) * math.comb(rows - ones, ones - k) for k in range(met, ones + 1))
    assert ways / math.comb(rows, ones) > 4 * pvalue
    test().test(x, y, reps=5, auto=False)


def test_a_few_shared_outliers_warn(test):
    x, y = np.random.default_rng(0).normal(size=(2, 100))
    x[:2] = y[:2] = 1000, 1001
    # The median bandwidth would leave outliers no more weight than other rows.
    with pytest.warns(crosst2.ApproximationWarning):
        (test() if test is Dcorr else test(gamma=1e-6)).test(x, y)


@pytest.mark.parametrize("shape", [np.positive, np.tanh, np.round, np.sign])
def test_ordinary_data_do_not_warn(test, shape):
    generator = np.random.default_rng(1)
    for rows in 21, 40, 100:
        for noise in np.linspace(0, 3, 15):
            x, other = generator.normal(size=(2, rows))
            test().test(shape(x), shape(x + noise * other))


def test_heavy_tails_do_not_warn_where_the_other_rows_agree(test):
    x = np.exp(2 * np.random.default_rng(2).normal(size=200))
    assert test().test(x, x).pvalue < 1e-40
