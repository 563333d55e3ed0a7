"""The compiled loops that evaluate a statistic for many orders of y. Importing it loads Numba."""

import numpy as np
from numpy.typing import NDArray

from crosst2.independence.orders import Orders
from crosst2.independence.permutation import TIE_TOLERANCE
from crosst2.independence.ranks import Ranks
from crosst2.stats.compiled import compiled
from crosst2.stats.inputs import Matrix

Side = tuple[Matrix, Ranks, Matrix, Matrix]
"""The members of `mgc._Side`."""


@compiled
def inner_products(first: Matrix, second: Matrix, orders: Orders) -> Matrix:
    """Return Σ first[i, j] × second[order[i], order[j]] for symmetric matrices."""
    totals = np.zeros(len(orders))
    for index, order in enumerate(orders):
        for i in range(len(order)):
            left, right = first[i], second[order[i]]
            # Four sums, because each addition would otherwise wait for the one before.
            a = b = c = d = 0.0
            for j in range(0, i - 3, 4):
                at = np.uint64(j)
                a += left[at] * right[order[at]]
                b += left[at + np.uint64(1)] * right[order[at + np.uint64(1)]]
                c += left[at + np.uint64(2)] * right[order[at + np.uint64(2)]]
                d += left[at + np.uint64(3)] * right[order[at + np.uint64(3)]]
            for j in range(i - i % 4, i):
                a += left[j] * right[order[j]]
            totals[index] += 2 * ((a + b) + (c + d)) + left[i] * right[order[i]]
    return totals


@compiled
def hhg_statistics(by_x: Ranks, within_x: Ranks, within_y: Ranks, orders: Orders) -> Matrix:
    """Return HHG. `within[i, j]` counts the rows at most as far from i as j is; `by_x` sorts them.

    A Fenwick tree counts the rows that are that close in both, in n log n for each i.
    """
    n = len(by_x)
    totals, tree = np.zeros(len(orders)), np.zeros(n + 1, dtype=np.int32)
    for index, order in enumerate(orders):
        for i in range(n):
            near_y, entered, row_total = within_y[order[i]], 0, 0.0
            tree[:] = 0
            for j in by_x[i]:
                while entered < within_x[i, j]:
                    node = np.int64(near_y[order[by_x[i, entered]]])
                    while node <= n:
                        tree[node] += 1
                        node += node & -node
                    entered += 1
                # Rows i and j themselves are in every count, and in no cell of the table.
                in_x, in_y, in_both = entered - 2.0, near_y[order[j]] - 2.0, -2
                node = np.int64(near_y[order[j]])
                while node > 0:
                    in_both += tree[node]
                    node &= node - 1
                margins = in_x * (n - 2 - in_x) * in_y * (n - 2 - in_y)
                if j != i and margins > 0:
                    row_total += ((n - 2) * in_both - in_x * in_y) ** 2 / margins
            totals[index] += (n - 2) * row_total
    return totals


@compiled
def hoeffding_statistics(first: Ranks, second: Ranks, orders: Orders) -> Matrix:
    """Return 30 times Hoeffding's D, from twice the mid-ranks counted from 0."""
    n, totals = float(len(first)), np.zeros(len(orders))
    for index, order in enumerate(orders):
        moved = second[order]
        for i in range(len(first)):
            # A row counts four quarters if it is lower in both, and half as many for each tie.
            quarters = -1
            for j in range(len(first)):
                lower = (first[j] < first[i]) + (first[j] <= first[i])
                quarters += lower * ((moved[j] < moved[i]) + (moved[j] <= moved[i]))
            q, r, s = quarters / 4, first[i] / 2, moved[i] / 2
            totals[index] += (n - 2) * q * ((n - 3) * (q - 1) - 2 * (r - 1) * (s - 1))
            totals[index] += r * (r - 1) * s * (s - 1)
    return 30 * totals / (n * (n - 1) * (n - 2) * (n - 3) * (n - 4))


@compiled
def mgc_statistics(
    first: Side, second: Side, chance: float, orders: Orders, local: Matrix
) -> tuple[Matrix, int]:
    """Return MGC for each order and, for the last, the optimal cell of its map, left in `local`."""
    statistics, queue, best = np.empty(len(orders)), np.empty(local.size, dtype=np.int32), 0
    for index, order in enumerate(orders):
        _local_products(first[0], first[1], second[0], second[1], order, local)
        _normalise(local, (first[2], second[2]), (first[3], second[3]))
        best = _best_scale(local, max(chance, local[-1, -1]) + TIE_TOLERANCE, queue)
        statistics[index] = local.ravel()[best] + 0.0
    return statistics, best


@compiled
def _local_products(
    first: Matrix,
    first_ranks: Ranks,
    second: Matrix,
    second_ranks: Ranks,
    order: Orders,
    out: Matrix,
) -> None:
    """Set out[k, m] to the sum of first × second, reordered, over the ranks up to (k, m)."""
    out[:] = 0.0
    for i in range(len(order)):
        values, ranks = second[order[i]], second_ranks[order[i]]
        for j in range(len(order)):
            out[first_ranks[i, j], ranks[order[j]]] += first[i, j] * values[order[j]]
    for k in range(len(out)):
        along = 0.0
        for m in range(out.shape[1]):
            along += out[k, m]
            out[k, m] = along + (out[k - 1, m] if k else 0.0)


@compiled
def _normalise(local: Matrix, sums: tuple[Matrix, Matrix], scales: tuple[Matrix, Matrix]) -> None:
    """Turn local sums of products into local correlations."""
    for k in range(len(local)):
        for m in range(local.shape[1]):
            covariance = local[k, m] - sums[0][k] * sums[1][m]
            local[k, m] = min(1.0, covariance * scales[0][k] * scales[1][m])


@compiled
def _best_scale(local: Matrix, threshold: float, queue: NDArray[np.int32]) -> int:
    """Return the flat index of the top of the largest region above `threshold`.

    If that region is too small to trust, return the last index, which is the global scale.
    """
    rows, columns = local.shape
    flat = local.ravel()
    waiting = flat > threshold
    best, largest = len(flat) - 1, -(-max(rows, columns) // 50) * min(rows, columns) - 1
    for start in range(len(flat)):
        if not waiting[start]:
            continue
        waiting[start], queue[0], size, done, top = False, start, 1, 0, start
        while done < size:
            cell = queue[done]
            done += 1
            if flat[cell] > flat[top] or (flat[cell] == flat[top] and cell > top):
                top = cell
            left, right = cell - (cell % columns > 0), cell + (cell % columns < columns - 1)
            for other in (cell - columns, cell + columns, left, right):
                if 0 <= other < len(flat) and waiting[other]:
                    waiting[other], queue[size] = False, other
                    size += 1
        if size > largest:
            best, largest = top, size
    return best
