import numpy as np
import pytest
from flint import arb

from crosst2.oracle import tails as oracle
from crosst2.stats import tails
from crosst2.stats.rounding import settle

SPREADS = (-30, -5, -1, 0, 0.3, 2, 6, 12, 40)


def statistics(spread):
    return [1e-300, 1e300, *np.exp(np.clip(np.multiply(SPREADS, spread), -50, 50)).tolist()]


@pytest.mark.parametrize("df1", [1, 4, 50.5, 2000])
@pytest.mark.parametrize("df2", [0.3, 7.7, 97, 2001, 2e6])
def test_f_agrees_with_the_oracle(df1, df2):
    for f in statistics((2 / df1 + 2 / df2) ** 0.5):
        ours = settle(lambda f=f: tails.f_tails(arb(f), arb(df1), arb(df2)).p_and_log())
        assert ours == list(oracle.f_tail(f, df1, df2).values()), f


@pytest.mark.parametrize("df", [1, 2, 21, 5050])
def test_chi_square_agrees_with_the_oracle(df):
    for ratio in statistics((2 / df) ** 0.5):
        ours = settle(lambda x=ratio * df: tails.chi2_tails(arb(x), arb(df)).p_and_log())
        assert ours == list(oracle.chi2_tail(ratio * df, df).values()), ratio
