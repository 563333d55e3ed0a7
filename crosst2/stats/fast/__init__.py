"""The fast route: compiled double-double arithmetic with a running error bound.

Importing this loads Numba and the compiled code; `stats.route` decides when. Each procedure returns
a table of balls, which `rounded` turns into doubles. docs/rounding.md has the proof.
"""

from crosst2.stats.fast.box import box_m
from crosst2.stats.fast.fields import rounded, settled
from crosst2.stats.fast.hotelling import one_group_t2, two_group_t2
from crosst2.stats.fast.ttest import t_tests

__all__ = ["box_m", "one_group_t2", "rounded", "settled", "t_tests", "two_group_t2"]
