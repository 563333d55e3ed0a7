"""hyppo's independence tests. They draw their own permutations, so none are compared."""

# crosst2 requires: hyppo
# crosst2 expects: different-definition, one-pass-variance, overflow, undefined-accepted

from typing import Any

from hyppo.independence import CCA, HHG, MGC, RV, Dcorr, Hsic


def dcorr(x: Any, y: Any, bias: float = 0, auto: float = 0) -> object:
    return _result(Dcorr(bias=bool(bias)), x, y, auto)


def hsic(x: Any, y: Any, bias: float = 0, auto: float = 0) -> object:
    return _result(Hsic(bias=bool(bias)), x, y, auto)


def mgc(x: Any, y: Any) -> object:
    return _result(MGC(), x, y)


def hhg(x: Any, y: Any) -> object:
    return _result(HHG(), x, y)


def cca(x: Any, y: Any) -> object:
    return _result(CCA(), x, y)


def rv(x: Any, y: Any) -> object:
    return _result(RV(), x, y)


def _result(test: Any, x: Any, y: Any, auto: float = 0) -> object:
    # On 20 rows or fewer hyppo would permute all the same, which takes it seconds.
    if auto and len(x) > 20:
        return test.test(x, y, auto=True)
    return {"statistic": test.statistic(x, y)}
