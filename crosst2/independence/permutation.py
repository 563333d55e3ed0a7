"""Permutation p-values that do not depend on the number of workers."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crosst2.errors import InputError
from crosst2.stats.cores import usable_cores
from crosst2.stats.inputs import Matrix, as_doubles, whole_number

Orders = NDArray[np.uint32]
Seed = int | np.random.Generator | None

# Statistics that are equal in exact arithmetic differ by a few hundred roundings at most.
TIE_TOLERANCE = 2.0**-43
# A batch has a random stream of its own. It is short enough for Ctrl-C to take effect soon.
BATCH_OPERATIONS, LARGEST_BATCH = 2**22, 256


class Null(NamedTuple):
    """A statistic prepared for permuting y.

    `statistics` gives its value for each row of orders, at about `cost` operations for each.
    """

    rows: int
    observed: float
    statistics: Callable[[Orders], Matrix]
    cost: int
    tolerance: float = TIE_TOLERANCE

    def reached(self, orders: Orders) -> int:
        """Count the orders whose statistic is at least the observed one, ties included."""
        least = self.observed - self.tolerance * max(1.0, abs(self.observed))
        return int(np.count_nonzero(self.statistics(orders) >= least))


def identity(rows: int) -> Orders:
    """Return the one order that moves nothing."""
    return np.arange(rows, dtype=np.uint32)[None]


def permutation_pvalue(
    null: Null, reps: int, workers: int, seed: Seed, permutations: ArrayLike | None
) -> float:
    """Return (1 + count) / (1 + reps), over random orders or over the `permutations` given."""
    reps = whole_number(reps, "reps", 1)
    workers = usable_cores() if workers == -1 else whole_number(workers, "workers", 1)
    given = None if permutations is None else _checked(permutations, null.rows)
    reps = reps if given is None else len(given)
    entropy = _entropy(seed)
    batch = max(1, min(LARGEST_BATCH, BATCH_OPERATIONS // null.cost))
    starts = range(0, reps, batch)
    stop = threading.Event()

    def orders(start: int) -> Orders:
        if given is not None:
            return given[start : start + batch]
        generator = np.random.default_rng([entropy, start])
        # NumPy shuffles fastest at its own integer width.
        unshuffled = np.tile(np.arange(null.rows), (min(batch, reps - start), 1))
        return generator.permuted(unshuffled, axis=1, out=unshuffled).astype(np.uint32)

    def count(share: range) -> int:
        return sum(
            null.reached(orders(start)) for start in takewhile(lambda _: not stop.is_set(), share)
        )

    if (workers := min(workers, len(starts))) == 1:
        return (1 + count(starts)) / (1 + reps)
    with ThreadPoolExecutor(workers) as pool:
        try:
            counts = pool.map(count, (starts[first::workers] for first in range(workers)))
            return (1 + sum(counts)) / (1 + reps)
        finally:
            stop.set()


def _entropy(seed: Seed) -> int:
    if seed is None or isinstance(seed, np.random.Generator):
        return int(np.random.default_rng(seed).integers(2**63))
    return whole_number(seed, "seed", 0)


def _checked(permutations: ArrayLike, rows: int) -> Orders:
    given = np.atleast_2d(as_doubles(permutations, "permutations"))
    if given.shape[1:] != (rows,) or not given.size or (np.sort(given) != np.arange(rows)).any():
        raise InputError(f"each row of permutations must hold 0 to {rows - 1} once")
    return np.ascontiguousarray(given, dtype=np.uint32)
