import numpy as np
import pytest
from flint import arb

from crosst2.oracle import tails as oracle
from crosst2.oracle.certified import precision
from crosst2.stats import tails as exact
from crosst2.stats.fast import fields, tails
from tests.helpers.hard_cases import holds

SPREADS = (-30, -5, -1, 0, 0.3, 1, 2, 3, 6, 12, 40)


def referred(statistics, distribution, df1, df2, width=0.0):
    table = fields.blank_fields(len(statistics), 4)
    table[:, fields.STATISTIC] = [[s, 0, width * abs(s), 0] for s in statistics]
    table[:, fields.DF] = df2, 0, width * df2, 0
    tails.fill_tails(table, distribution, df1)
    return table


def assert_enclosed(table, tails_at):
    """Every corner of the statistic's ball and the df's must have its tail in the tail's balls."""
    assert np.isfinite(table).all()
    with precision(256):
        for (statistic, _, reach, _), p, log_p, (df, _, df_reach, _) in table.tolist():
            for one, other in (-1, -1), (-1, 1), (1, -1), (1, 1):
                found = tails_at(arb(statistic) + one * reach, arb(df) + other * df_reach)
                assert all(map(holds, (p, log_p), found.p_and_log())), statistic


@pytest.mark.parametrize("df1", [1, 4, 9, 101])
@pytest.mark.parametrize("df2", [0.7, 7.7, 97, 2e6])
def test_f(df1, df2):
    statistics = np.exp(np.clip(np.multiply(SPREADS, (2 / df1 + 2 / df2) ** 0.5), -50, 50))
    found = fields.rounded(referred(statistics, tails.FISHER, df1, df2))[:, 1:3].tolist()
    assert found == [list(oracle.f_tail(f, df1, df2).values()) for f in statistics.tolist()]
    wide = referred(statistics, tails.FISHER, df1, df2, width=2.0**-60)
    assert_enclosed(wide, lambda f, df: exact.f_tails(f, arb(df1), df))


@pytest.mark.parametrize("df", [1, 2, 21, 5050])
def test_chi_square(df):
    statistics = df * np.exp(np.clip(np.multiply(SPREADS, (2 / df) ** 0.5), -50, 20))
    found = fields.rounded(referred(statistics, tails.CHI_SQUARE, df, df))[:, 1:3].tolist()
    assert found == [list(oracle.chi2_tail(x, df).values()) for x in statistics.tolist()]
    wide = referred(statistics, tails.CHI_SQUARE, df, df, width=2.0**-60)
    assert_enclosed(wide, lambda x, _: exact.chi2_tails(x, arb(df)))


@pytest.mark.parametrize("df", [1, 3.3, 1e5])
@pytest.mark.parametrize(
    ("side", "code"),
    [("two-sided", tails.TWO_SIDED_T), ("less", tails.LESS_T), ("greater", tails.GREATER_T)],
)
def test_t(df, side, code):
    table = referred([-1e9, -38.5, -3, -1e-20, 0.4, 2, 3.6, 9], code, 1, df, width=2.0**-70)
    assert_enclosed(table, lambda t, df: exact.t_tails(t, df, side))


def test_tails_are_rounded_through_the_subnormals_to_zero():
    statistics = [*np.linspace(1405, 1495, 61).tolist(), 2.0**33 * np.log(2), 1e11]
    found = fields.rounded(referred(statistics, tails.CHI_SQUARE, 2, 2))[:, 1:3].tolist()
    assert found == [list(oracle.chi2_tail(x, 2).values()) for x in statistics]
    assert {5e-324, 0} < {p for p, _ in found}


@pytest.mark.parametrize(
    ("ball", "double"),
    [
        ((1, 2.0**-53, 0), 1),
        ((1, 2.0**-53, 2.0**-200), np.nan),
        ((1, 2.0**-54, 2.0**-57), 1),
        ((1, -(2.0**-54), 2.0**-200), np.nan),
        ((np.inf, 0, 0), np.nan),
        ((1, 0, np.nan), np.nan),
    ],
)
def test_a_ball_is_rounded_only_if_all_of_it_rounds_alike(ball, double):
    np.testing.assert_equal(fields.rounded(np.array([[[*ball, 0]]], float)), double)
