"""The tails behind crosst2's own p-values."""

from collections.abc import Callable

from flint import arb

from crosst2.stats.rounding import settle
from crosst2.stats.tails import Tails, chi2_tails, f_tails, t_tails


def f_tail(statistic: float, df1: float, df2: float) -> dict[str, float]:
    return _rounded(lambda: f_tails(arb(statistic), arb(df1), arb(df2)))


def t_tail(statistic: float, df1: float) -> dict[str, float]:
    return _rounded(lambda: t_tails(arb(statistic), arb(df1), "greater"))


def chi2_tail(statistic: float, df1: float) -> dict[str, float]:
    return _rounded(lambda: chi2_tails(arb(statistic), arb(df1)))


def _rounded(tails: Callable[[], Tails]) -> dict[str, float]:
    pvalue, logpvalue = settle(lambda: tails().p_and_log())
    return {"pvalue": pvalue, "logpvalue": logpvalue}
