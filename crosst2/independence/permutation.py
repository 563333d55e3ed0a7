"""Permutation p-values that do not depend on the number of workers."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from crosst2.independence.orders import Orders, Shuffling
from crosst2.stats.cores import usable_cores
from crosst2.stats.inputs import Matrix, whole_number
from crosst2.support.progress import progress_meter

# Statistics that are equal in exact arithmetic differ by a few hundred roundings at most.
TIE_TOLERANCE = 2.0**-43
# A batch has a random stream of its own. It is short enough for Ctrl-C to take effect soon.
BATCH_OPERATIONS, LARGEST_BATCH = 2**22, 256
# The statistics of more permutations than this, which take 80 MB, are counted but not kept.
MOST_KEPT = 10**7


class Null(NamedTuple):
    """A statistic prepared for permuting y.

    `statistics` gives its value for each row of orders, at about `cost` operations for each.
    """

    rows: int
    observed: float
    statistics: Callable[[Orders], Matrix]
    cost: int
    tolerance: float = TIE_TOLERANCE


def permute(
    null: Null, shuffling: Shuffling, workers: int, progress: bool
) -> tuple[float, Matrix | None]:
    """Return (1 + count) / (1 + reps), and the statistics. Ties with the observed one count."""
    workers = usable_cores() if workers == -1 else whole_number(workers, "workers", 1)
    reps, source = shuffling.source(null.rows)
    batch = max(1, min(LARGEST_BATCH, BATCH_OPERATIONS // null.cost))
    starts = range(0, reps, batch)
    least = null.observed - null.tolerance * max(1.0, abs(null.observed))
    kept = np.empty(reps) if reps <= MOST_KEPT else None
    stop = threading.Event()

    def count(share: range) -> int:
        reached = 0
        for start in takewhile(lambda _: not stop.is_set(), share):
            orders = np.ascontiguousarray(source(start, min(reps, start + batch)), dtype=np.uint32)
            statistics = null.statistics(orders)
            reached += int(np.count_nonzero(statistics >= least))
            if kept is not None:
                kept[start : start + batch] = statistics
            if advance:
                advance(len(orders))
        return reached

    with progress_meter(reps, "permutations") if progress else nullcontext() as advance:
        if (workers := min(workers, len(starts))) == 1:
            return (1 + count(starts)) / (1 + reps), kept
        with ThreadPoolExecutor(workers) as pool:
            try:
                counts = pool.map(count, (starts[first::workers] for first in range(workers)))
                return (1 + sum(counts)) / (1 + reps), kept
            finally:
                stop.set()
