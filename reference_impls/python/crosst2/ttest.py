"""crosst2's own t-tests."""

from numpy.typing import ArrayLike

import crosst2
from crosst2.stats.ttest import Alternative


def ttest_1samp(x: ArrayLike, popmean: float, alternative: Alternative = "two-sided") -> object:
    return crosst2.ttest_1samp(x, popmean, alternative=alternative)


def ttest_rel(x: ArrayLike, y: ArrayLike, alternative: Alternative = "two-sided") -> object:
    return crosst2.ttest_rel(x, y, alternative=alternative)


def ttest_ind(x: ArrayLike, y: ArrayLike, alternative: Alternative = "two-sided") -> object:
    return crosst2.ttest_ind(x, y, alternative=alternative)


def ttest_welch(x: ArrayLike, y: ArrayLike, alternative: Alternative = "two-sided") -> object:
    return crosst2.ttest_ind(x, y, equal_var=False, alternative=alternative)
