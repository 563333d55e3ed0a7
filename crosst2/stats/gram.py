"""Cross-products of doubles to 80 bits or more, with an error bound.

The matrix is Z'Z, where Z holds the rows of all groups, then one 0/1 column for each group. So it
also holds each group's column sums.
"""

import math
import sys
import threading
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from crosst2.stats.cores import usable_cores
from crosst2.stats.inputs import Matrix

# The error bound grows with the square of a block's rows; at this length it is 2**-80.
BLOCK_ROWS = 2**11
# Columns of whole numbers whose norms are about 2**26 have an exact dot product (Cauchy-Schwarz).
NORM_BITS = 26
# From this many values on, the compiled kernel soon repays the loading of Numba. Once it is
# loaded, it serves every input of more than one block.
KERNEL_VALUES = 2**20
KERNEL_MODULE = "crosst2.stats.kernel"
# A thread's task: long enough to hide its start, short enough to share out evenly.
TASK_VALUES = 2**19
# The rounding of one double-double addition, relative to the sum, with a margin of four.
ADDITION_ERROR = 2.0**-103
# Columns within this range can neither overflow nor lose digits to underflow.
SMALLEST_SCALE, LARGEST_SCALE = 2.0**-300, 2.0**300
KEPT_VALUES = 2**18
# NumPy copies broadcast rows through its buffer unless they are longer than it.
UNBUFFERED_ROWS = 256
# From this size on LAPACK wakes threads, which then spin on the cores that the kernel needs.
THREADED_SIZE = 100

_THREAD = threading.local()


class Gram(NamedTuple):
    """Entry (i, j) is high + low, within error × rows × scale[i] × scale[j].

    A column's scale is at least its root mean square.
    """

    high: Matrix
    low: Matrix
    scale: Matrix
    error: float


@np.errstate(all="ignore")
def cross_products(groups: Sequence[Matrix], centred: bool = False) -> tuple[Gram, Matrix] | None:
    """Return the Gram matrix and what was first subtracted, exactly, from each group's rows.

    `centred` spends two more passes to subtract all that it can. Returns None if that is nothing,
    and for values that are not finite, or too large or small for the error bound.
    """
    rows, columns = sum(map(len, groups)), groups[0].shape[1]
    shifts = np.zeros((len(groups), columns))
    if centred and not (shifts := np.array([_midranges(group) for group in groups])).any():
        return None
    if rows > UNBUFFERED_ROWS:
        np.setbufsize(UNBUFFERED_ROWS)  # Until this function returns.
    if rows > BLOCK_ROWS and (rows * columns >= KERNEL_VALUES or KERNEL_MODULE in sys.modules):
        if not centred:
            shifts = np.array([_large_offsets(group) for group in groups])
        gram = _by_kernel(groups, shifts)
    else:
        gram = _by_blas(list(map(np.subtract, groups, shifts)) if centred else groups, rows)
    in_range = all(SMALLEST_SCALE < scale < LARGEST_SCALE for scale in gram.scale.tolist())
    return (gram, shifts) if in_range else None


def invert(matrix: Matrix) -> Matrix:
    """Return a rough inverse of a positive definite matrix."""
    if KERNEL_MODULE in sys.modules and len(matrix) >= THREADED_SIZE:
        from crosst2.stats.kernel import sweep

        return sweep(matrix.copy())
    return np.asarray(np.linalg.inv(matrix), np.float64)


def _by_blas(groups: Sequence[Matrix], rows: int) -> Gram:
    if rows <= BLOCK_ROWS:
        return _by_slices(list(enumerate(groups)), len(groups))
    return reduce(_add, (_by_slices([block], len(groups)) for block in _cut(groups, BLOCK_ROWS)))


def _by_slices(pieces: Sequence[tuple[int, Matrix]], groups: int) -> Gram:
    """Split each value into two short heads and a rest. Only products of about 2**-40 round."""
    rows, columns = sum([len(piece) for _, piece in pieces]), pieces[0][1].shape[1]
    size = columns + groups
    work = _workspace((2 * columns + size) * rows).reshape(-1, rows)
    rest, middle, head = (
        work[:columns],
        work[columns : 2 * columns],
        work[2 * columns : 3 * columns],
    )
    work[3 * columns :] = start = 0
    for group, piece in pieces:
        rest[:, start : start + len(piece)] = piece.T
        work[3 * columns + group, start : start + len(piece)] = 1
        start += len(piece)

    norms = list(map(math.sqrt, np.vecdot(rest, rest).tolist()))
    # Adding and subtracting 1.5 × 2**52 units rounds a value to whole units.
    rounder = np.array([1.5 * 2.0 ** (52 - NORM_BITS + math.frexp(norm)[1]) for norm in norms])
    # What is left has a norm of at most √rows / 2 units, so the next unit can be this much finer.
    finer = 2.0 ** (((rows - 1).bit_length() + 1) // 2 - NORM_BITS)
    _split_off(head, rest, rounder[:, None])
    small = rest @ rest.T
    _split_off(middle, rest, (rounder * finer)[:, None])

    products = work @ work[2 * columns :].T
    parts = np.zeros((2, size, size))
    parts[:, :columns] = products[: 2 * columns].reshape(2, columns, size)
    parts = parts + parts.transpose(0, 2, 1)
    exact, cross, low = products[2 * columns :], parts[1], parts[0]
    high = exact + cross
    low[:columns, :columns] += small
    low += cross - (high - exact)
    # The rounded terms add up to under this share of the norms' product. They pass through rows + 8
    # additions here, and 2 × size more when they are used.
    rounded = 6 * math.sqrt(rows) * finer * 2.0**-NORM_BITS
    scale = np.array([norm / math.sqrt(rows) for norm in norms] + [1.0] * groups)
    return Gram(high, low, scale, (rows + 8 + 2 * size) * 2.0**-53 * rounded)


def _workspace(values: int) -> Matrix:
    """Return scratch memory. Fresh pages cost more than the arithmetic, so a thread keeps a few."""
    if values > KEPT_VALUES:
        return np.empty(values)
    if (kept := getattr(_THREAD, "workspace", None)) is None:
        # Vector loads and stores that straddle a cache line take twice as long.
        space = np.empty(KEPT_VALUES + 8)
        kept = _THREAD.workspace = space[-space.ctypes.data % 64 // 8 :]
    return kept[:values]


def _split_off(part: Matrix, rest: Matrix, rounder: Matrix) -> None:
    np.add(rest, rounder, out=part)
    part -= rounder
    rest -= part


def _by_kernel(groups: Sequence[Matrix], shifts: Matrix) -> Gram:
    from concurrent.futures import ThreadPoolExecutor

    from crosst2.stats.kernel import KERNEL_ERROR, accumulate

    columns = groups[0].shape[1]
    size = columns + len(groups)

    def task(block: tuple[int, Matrix]) -> Gram:
        group, values = block
        gram = Gram(np.zeros((size, size)), np.zeros((size, size)), np.zeros(size), KERNEL_ERROR)
        accumulate(values, shifts[group], columns + group, gram.high, gram.low, gram.scale)
        shifted = shifts[group] != 0
        # A difference is exact if it is at most half the shift (Sterbenz's lemma).
        if (2 * gram.scale[:columns] >= np.abs(shifts[group]))[shifted].any():
            gram.scale[:] = np.inf
        return gram

    blocks = _cut(groups, max(BLOCK_ROWS, TASK_VALUES // columns))
    if sum(group.size for group in groups) < TASK_VALUES:
        return reduce(_add, map(task, blocks))
    with ThreadPoolExecutor(usable_cores()) as pool:
        return reduce(_add, pool.map(task, blocks))


def _large_offsets(group: Matrix) -> Matrix:
    """Return a value of each column that lies far from zero, and 0 for the others."""
    some = group[:: max(1, len(group) // 64)]
    # A column within 1/64 of its size on these rows is unlikely to stray to 1/2 on the others.
    return np.where(64 * np.ptp(some, axis=0) < np.abs(some[0]), some[0], 0.0)


def _midranges(group: Matrix) -> Matrix:
    """Return the middle of each column from which it subtracts exactly, and 0 for the others."""
    low, high = group.min(axis=0), group.max(axis=0)
    middle = (low + high) / 2
    # No value is then further from the middle than 0.45 of its size (Sterbenz's lemma allows 0.5).
    return np.where(high - low < 0.9 * np.abs(middle), middle, 0.0)


def _cut(groups: Sequence[Matrix], rows: int) -> Iterable[tuple[int, Matrix]]:
    for index, group in enumerate(groups):
        for start in range(0, len(group), rows):
            yield index, group[start : start + rows]


def _add(left: Gram, right: Gram) -> Gram:
    total = left.high + right.high
    from_right = total - left.high
    rest = (left.high - (total - from_right)) + (right.high - from_right) + (left.low + right.low)
    high = total + rest
    error = max(left.error, right.error) + ADDITION_ERROR
    return Gram(high, rest - (high - total), np.maximum(left.scale, right.scale), error)
