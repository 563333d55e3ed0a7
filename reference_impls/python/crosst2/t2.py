"""crosst2's own T² tests and Box's M."""

from numpy.typing import ArrayLike

import crosst2


def hotelling_1samp(x: ArrayLike, popmean: ArrayLike) -> object:
    return crosst2.hotelling_1samp(x, popmean)


def hotelling_rel(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.hotelling_rel(x, y)


def hotelling_ind(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.hotelling_ind(x, y)


def hotelling_yao(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.hotelling_ind(x, y, "yao")


def hotelling_nvm(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.hotelling_ind(x, y, "nvm")


def hotelling_ky(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.hotelling_ind(x, y, "ky")


def box_m(x: ArrayLike, y: ArrayLike) -> object:
    return crosst2.box_m(x, y)
