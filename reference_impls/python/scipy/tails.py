"""SciPy's tails."""

# crosst2 requires: scipy
# crosst2 expects: tail-underflow, tail-routine

from typing import Any

from scipy import stats


def f_tail(statistic: float, df1: float, df2: float) -> dict[str, float]:
    return _upper(stats.f, statistic, df1, df2)


def t_tail(statistic: float, df1: float) -> dict[str, float]:
    return _upper(stats.t, statistic, df1)


def chi2_tail(statistic: float, df1: float) -> dict[str, float]:
    return _upper(stats.chi2, statistic, df1)


def _upper(distribution: Any, *arguments: float) -> dict[str, float]:
    return {"pvalue": distribution.sf(*arguments), "logpvalue": distribution.logsf(*arguments)}
