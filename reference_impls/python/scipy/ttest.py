"""SciPy's t-tests."""

# crosst2 requires: scipy
# crosst2 expects: overflow, undefined-accepted
# crosst2 expects: tail-underflow?, tail-routine?

from typing import Any

from scipy import stats


def ttest_1samp(x: Any, popmean: float, alternative: Any = "two-sided") -> object:
    return stats.ttest_1samp(x, popmean, alternative=alternative)


def ttest_rel(x: Any, y: Any, alternative: Any = "two-sided") -> object:
    return stats.ttest_rel(x, y, alternative=alternative)


def ttest_ind(x: Any, y: Any, alternative: Any = "two-sided") -> object:
    return stats.ttest_ind(x, y, alternative=alternative)


def ttest_welch(x: Any, y: Any, alternative: Any = "two-sided") -> object:
    return stats.ttest_ind(x, y, equal_var=False, alternative=alternative)
