"""crosst2's own test of profile variances."""

from numpy.typing import ArrayLike

import crosst2


def profile_variance(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.profile_variance(x, y)
