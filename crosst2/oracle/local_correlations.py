"""The MGC statistic of Shen, Priebe and Vogelstein (2020), in Arb balls."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import accumulate

from flint import arb, fmpq

from crosst2.oracle.distributions import beta_tails

Side = tuple[list[list[arb]], list[list[int]]]
"""A sample's distances, and each row's ranks of them, from 0."""
Cell = tuple[int, int]


def multiscale_statistic(x: Side, y: Side) -> Callable[[Sequence[int]], arb]:
    """Return the function that gives MGC for an order of y's rows.

    A comparison that the balls cannot decide is taken for a tie.
    """
    first, second, n = _centred(x), _centred(y), len(x[0])
    spreads = [_spreads(side) for side in (first, second)]

    def statistic(order: Sequence[int]) -> arb:
        values, ranks = second
        moved = (
            [[values[i][j] for j in order] for i in order],
            [[ranks[i][j] for j in order] for i in order],
        )
        local = {
            (k, m): (covariance / (spreads[0][k] * spreads[1][m])).min(1)
            if k in spreads[0] and m in spreads[1]
            else arb(0)
            for (k, m), covariance in _local_covariances(first, moved).items()
        }
        rows, columns = (last + 1 for last in max(local))
        overall = local[max(local)]
        above = [cell for cell, value in local.items() if value > overall and _stands_out(value, n)]
        region = _largest_region(above)
        if len(region) < math.ceil(max(rows, columns) / 50) * min(rows, columns):
            return overall
        return reduce(arb.max, (local[cell] for cell in region))

    return statistic


def _centred(side: Side) -> Side:
    distances, ranks = side
    means = [sum(row, arb(0)) / (len(row) - 1) for row in distances]
    rows = range(len(distances))
    return [[distances[i][j] - means[i] if i != j else arb(0) for j in rows] for i in rows], ranks


def _local_covariances(first: Side, second: Side) -> dict[Cell, arb]:
    """Sum a(i, j) b(j, i) over the pairs with ranks up to (k, m), less the product of the means."""
    (a, ranks_a), (b, ranks_b), n = first, second, len(first[0])
    rows, columns = (max(map(max, ranks)) + 1 for ranks in (ranks_a, ranks_b))
    products = [[arb(0)] * columns for _ in range(rows)]
    sums_a, sums_b = [arb(0)] * rows, [arb(0)] * columns
    for i in range(n):
        for j in range(n):
            products[ranks_a[i][j]][ranks_b[j][i]] += a[i][j] * b[j][i]
            sums_a[ranks_a[i][j]] += a[i][j]
            sums_b[ranks_b[j][i]] += b[j][i]
    covariances, up_to = {}, [arb(0)] * columns
    sums_b = list(accumulate(sums_b))
    for k, sum_a in enumerate(accumulate(sums_a)):
        for m, along_row in enumerate(accumulate(products[k])):
            up_to[m] += along_row
            covariances[k, m] = up_to[m] - sum_a * sums_b[m] / (n * n)
    return covariances


def _spreads(side: Side) -> dict[int, arb]:
    variances = {k: value for (k, m), value in _local_covariances(side, side).items() if k == m}
    return {k: variance.sqrt() for k, variance in variances.items() if variance > 0}


def _stands_out(correlation: arb, n: int) -> bool:
    """Say whether chance gives so high a correlation with probability under 0.02 / (n − 1)."""
    shape = fmpq((n - 1) * (n - 4) - 2, 4)
    if not 0 < correlation < 1:
        return correlation > 0.5
    return beta_tails((1 + correlation) / 2, shape, shape)[1] < fmpq(1, 50 * (n - 1))


def _largest_region(cells: list[Cell]) -> list[Cell]:
    """Return the largest set of cells joined by their sides; of equal ones, the first."""
    left, largest = set(cells), list[Cell]()
    for start in cells:
        region = [start] if start in left else []
        left.discard(start)
        for k, m in region:
            joined = left & {(k - 1, m), (k + 1, m), (k, m - 1), (k, m + 1)}
            region += joined
            left -= joined
        largest = max(largest, region, key=len)
    return largest
