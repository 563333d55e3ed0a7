"""crosst2's own power of the T² test."""

from flint import arb
from numpy.typing import ArrayLike

import crosst2
from crosst2.stats.noncentral import noncentral_f_tails
from crosst2.stats.rounding import settle


def hotelling_power(
    mean_diff: ArrayLike, cov: ArrayLike, n: int, alpha: float, n2: int | None = None
) -> object:
    return crosst2.hotelling_power(mean_diff, cov, n, alpha, n2=n2)


def ncf_tail(statistic: float, df1: float, df2: float, noncentrality: float) -> dict[str, float]:
    arguments = [arb(value) for value in (statistic, df1, df2, noncentrality)]
    return {"pvalue": settle(lambda: [noncentral_f_tails(*arguments).upper])[0]}
