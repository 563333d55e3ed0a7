"""Progress on standard error: a bar on a terminal, and a plain line now and then elsewhere."""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from crosst2.support.text_table import remark

Item = TypeVar("Item")

# Work that ends sooner shows nothing.
BAR_SECONDS, LINE_SECONDS = 0.5, 5.0


@contextmanager
def progress_meter(total: int | None, unit: str) -> Iterator[Callable[[int], object]]:
    """Give a function that any thread may call with the number of units that it has just done."""
    lock, done, shown, bar = threading.Lock(), 0, time.monotonic(), None
    if sys.stderr.isatty():
        from tqdm import tqdm

        bar = tqdm(total=total, unit=f" {unit}", leave=False, delay=BAR_SECONDS)

    def advance(units: int) -> None:
        nonlocal done, shown
        with lock:
            done += units
            if bar is not None:
                bar.update(units)
            elif time.monotonic() - shown > LINE_SECONDS:
                shown = time.monotonic()
                out_of = "" if total is None else f" of {total:,}"
                remark(f"{done:,}{out_of} {unit}")

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()


def with_progress(items: Iterable[Item], total: int | None, unit: str = "cases") -> Iterator[Item]:
    """Yield `items`, showing how many of `total` are done."""
    with progress_meter(total, unit) as advance:
        for item in items:
            advance(1)
            yield item
