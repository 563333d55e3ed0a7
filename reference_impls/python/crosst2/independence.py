"""crosst2's own independence tests."""

from typing import Any

from numpy.typing import ArrayLike

from crosst2.independence import CCA, HHG, MGC, RV, Dcorr, Hsic


def dcorr(
    x: ArrayLike, y: ArrayLike, permutations: Any = None, bias: float = 0, auto: float = 0
) -> object:
    return Dcorr(bias=bool(bias)).test(x, y, reps=1, auto=bool(auto), permutations=permutations)


def hsic(
    x: ArrayLike, y: ArrayLike, permutations: Any = None, bias: float = 0, auto: float = 0
) -> object:
    return Hsic(bias=bool(bias)).test(x, y, reps=1, auto=bool(auto), permutations=permutations)


def mgc(x: ArrayLike, y: ArrayLike, permutations: Any = None) -> object:
    return MGC().test(x, y, reps=1, permutations=permutations)


def hhg(x: ArrayLike, y: ArrayLike, permutations: Any = None) -> object:
    return HHG().test(x, y, reps=1, permutations=permutations)


def cca(x: ArrayLike, y: ArrayLike, permutations: Any = None) -> object:
    return CCA().test(x, y, reps=1, permutations=permutations)


def rv(x: ArrayLike, y: ArrayLike, permutations: Any = None) -> object:
    return RV().test(x, y, reps=1, permutations=permutations)
