"""The chi-square shortcut of Dcorr and Hsic, and the warning where it does not hold.

The shortcut (Shen, Panda and Vogelstein, 2022) needs many rows to share in the statistic. Where a
few stand out in both samples, as rare events and heavy tails make them, they meet by chance far
more often than chi-square allows. To estimate how often, each sample is replaced by the column of
zeros and ones that is as concentrated, and their 2 × 2 table is given Fisher's exact test.
"""

import math

import numpy as np
from flint import arb
from numpy.typing import NDArray

from crosst2.errors import ApproximationWarning, warn
from crosst2.independence.centring import inner, unit_centred
from crosst2.independence.results import IndependenceResult
from crosst2.stats.inputs import Matrix
from crosst2.stats.rounding import settle
from crosst2.stats.tails import chi2_tails

# Above this many rows, n × the unbiased statistic + 1 is close to chi-square on 1 df in the tail.
APPROXIMATION_ROWS = 20
# Nobody is misled by a p-value above this, or by one that is too small by less than this factor.
SIGNIFICANT, TOLERATED_FACTOR = 0.05, 4
# Up to this product of the two samples' kurtoses, no rows stand out. Normal data give about 2.
ORDINARY_KURTOSES = 10
# The chi-square at which the ordinary rows show the dependence by themselves: p = 0.001.
CONFIRMING = 10.83
# So many of the ordinary rows cost little beside the test.
MOST_CONFIRMING_ROWS = 2000


def uses_approximation(rows: int, auto: bool, bias: bool) -> bool:
    """Say whether the p-value comes from chi-square. That holds for the unbiased statistic only."""
    return auto and not bias and rows > APPROXIMATION_ROWS


def chi_square_result(cosine: float, first: Matrix, second: Matrix) -> IndependenceResult:
    """Return the result for the `cosine` of two centred matrices of length 1."""
    chi2 = len(first) * cosine + 1
    pvalue, logpvalue = settle(lambda: chi2_tails(arb(chi2), arb(1)).p_and_log())
    if pvalue < SIGNIFICANT:
        _warn_of_few_rows(chi2, logpvalue, first, second)
    return IndependenceResult(cosine, pvalue)._with(logpvalue=logpvalue)


def _warn_of_few_rows(chi2: float, logpvalue: float, first: Matrix, second: Matrix) -> None:
    n = len(first)
    weights = [np.einsum("ij,ij->i", matrix, matrix) for matrix in (first, second)]
    if math.prod(map(_kurtosis, weights)) < ORDINARY_KURTOSES:
        return
    ones, others = map(_outstanding, weights)
    if _log_fisher(n, len(ones), len(others), chi2) < logpvalue + math.log(TOLERATED_FACTOR):
        return
    rest = np.setdiff1d(np.arange(n), np.union1d(ones, others))
    rest = rest[:: -(-len(rest) // MOST_CONFIRMING_ROWS) or 1]
    if len(rest) > 3:
        centred = (unit_centred(matrix[np.ix_(rest, rest)], False) for matrix in (first, second))
        if len(rest) * inner(*centred) + 1 > CONFIRMING:
            return
    warn(
        ApproximationWarning(
            "the chi-square shortcut does not hold here, and its p-value may be far too small: "
            f"about {len(ones)} of the {n} rows carry x, and {len(others)} carry y; "
            "permute instead, with auto=False (--no-auto)"
        )
    )


def _kurtosis(weights: Matrix) -> float:
    """Return 1 where the rows weigh the same, and n / k where k of them share all the weight."""
    return len(weights) * float(weights @ weights)


def _outstanding(weights: Matrix) -> NDArray[np.intp]:
    """Return the heaviest rows: as many as a binary column of the same kurtosis has ones."""
    # Where a share f are ones, the kurtosis is 1 / (f (1 − f)) − 3.
    share = (1 - math.sqrt(max(0.0, 1 - 4 / (_kurtosis(weights) + 3)))) / 2
    return np.argsort(weights)[-max(2, round(share * len(weights))) :]


def _log_fisher(n: int, ones: int, others: int, chi2: float) -> float:
    """Return the log of the chance that so many rows meet as to give the table this `chi2`."""
    spread = math.sqrt(ones * (n - ones) * others * (n - others) / n**3)
    most = min(ones, others)
    met = min(most, round(ones * others / n + spread * math.sqrt(chi2)))
    ways = [_log_choose(ones, k) + _log_choose(n - ones, others - k) for k in range(met, most + 1)]
    return float(np.logaddexp.reduce(ways)) - _log_choose(n, others)


def _log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
