"""Sharing work among threads. They end with the call, so a forked child misses none."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

from crosst2.stats.cores import usable_cores

Task = TypeVar("Task")

# A share should take several times as long as starting its thread.
LEAST_NANOSECONDS = 1e6


def shares(count: int, nanoseconds: float) -> list[tuple[int, int]]:
    """Cut `count` items, each of which takes about so long, into one span for each thread."""
    worthwhile = min(count, int(count * nanoseconds / LEAST_NANOSECONDS))
    if worthwhile < 2:
        return [(0, count)]
    threads = min(worthwhile, usable_cores())
    return list(pairwise(count * k // threads for k in range(threads + 1)))


def in_parallel(work: Callable[[Task], None], tasks: Sequence[Task]) -> None:
    """Do the first task in this thread, and each other one in a thread of its own."""
    if len(tasks) == 1:
        return work(tasks[0])
    with ThreadPoolExecutor(len(tasks) - 1) as pool:
        others = [pool.submit(work, task) for task in tasks[1:]]
        work(tasks[0])
    for other in others:
        other.result()
    return None
