"""CCA and RV: measures of linear dependence."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crosst2.errors import SingularCovarianceError, TooFewRowsError
from crosst2.independence.base import near_one, paired_rows
from crosst2.independence.permutation import TIE_TOLERANCE, Null, Orders, identity
from crosst2.independence.permuted import PermutationTest
from crosst2.stats.inputs import Matrix, NanPolicy, Sample
from crosst2.stats.moments import require_full_rank, summarise

# Columns this close to collinear may be exactly so, which is then decided without rounding.
SUSPECT_CONDITION = 1e8


@dataclass(frozen=True)
class RV(PermutationTest):
    """Escoufier's RV coefficient, the multivariate form of the squared Pearson correlation.

    >>> round(RV().statistic([1, 2, 3, 4], [1, 3, 2, 4]), 12)
    0.64
    """

    def _null(self, x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy) -> Null:
        scaled = []
        for sample in paired_rows(x, y, nan_policy, 2):
            centred = near_one(_centred(near_one(sample.values)))
            if not centred.any():
                raise SingularCovarianceError(f"{sample.argument} has no variance")
            wide = centred.shape[1] > len(centred)
            scatter = centred @ centred.T if wide else centred.T @ centred
            scaled.append(centred / np.sqrt(np.linalg.norm(scatter)))
        return _from_cross_products(*scaled, summary=lambda cross: (cross * cross).sum(axis=(1, 2)))


@dataclass(frozen=True)
class CCA(PermutationTest):
    """The first canonical correlation: the greatest between combinations of x's and y's columns.

    >>> round(CCA().statistic([1, 2, 3, 4], [1, 3, 2, 4]), 12)
    0.8
    """

    def _null(self, x: ArrayLike | Sample, y: ArrayLike | Sample, nan_policy: NanPolicy) -> Null:
        bases, conditions = [], []
        for sample in paired_rows(x, y, nan_policy, 2):
            rows, columns = sample.values.shape
            if rows <= columns:
                raise TooFewRowsError(
                    f"too few rows: the {columns} columns of {sample.argument} need {columns + 1}"
                )
            basis, triangle = np.linalg.qr(near_one(_centred(near_one(sample.values, 0)), 0))
            conditions.append(min(float(np.linalg.cond(triangle)), SUSPECT_CONDITION))
            if not conditions[-1] < SUSPECT_CONDITION:
                require_full_rank(summarise(sample).scatter, sample, f" of {sample.argument}")
            bases.append(basis)
        null = _from_cross_products(*bases, summary=_top_singular_values)
        return null._replace(tolerance=max(TIE_TOLERANCE, 2.0**-50 * max(conditions)))


def _centred(values: Matrix) -> Matrix:
    # Starting from the first row keeps a large offset out of the mean's rounding.
    shifted: Matrix = values - values[0]
    shifted -= shifted.mean(axis=0)
    return shifted


def _top_singular_values(cross: Matrix) -> Matrix:
    turned = cross.transpose(0, 2, 1)
    squares = cross @ turned if cross.shape[1] <= cross.shape[2] else turned @ cross
    top: Matrix = np.sqrt(np.linalg.eigvalsh(squares)[:, -1])
    return top


def _from_cross_products(
    first: Matrix, second: Matrix, *, summary: Callable[[Matrix], Matrix]
) -> Null:
    (n, p), q = first.shape, second.shape[1]
    turned, second = np.ascontiguousarray(first.T), np.ascontiguousarray(second)

    def statistics(orders: Orders) -> Matrix:
        return np.minimum(summary(turned @ second.take(orders, axis=0)), 1.0)

    return Null(n, float(statistics(identity(n))[0]), statistics, 8 * q * max(n, p))
