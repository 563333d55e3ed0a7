"""Progress on standard error: a bar on a terminal, and a plain line now and then elsewhere."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from crosst2.support.text_table import remark

Item = TypeVar("Item")

BAR_SECONDS, LINE_SECONDS = 0.5, 5.0


def with_progress(items: Iterable[Item], total: int | None) -> Iterator[Item]:
    """Yield `items`, showing how many of `total` cases are done."""
    if sys.stderr.isatty():
        from tqdm import tqdm

        yield from tqdm(items, total=total, unit=" cases", leave=False, delay=BAR_SECONDS)
        return
    shown = time.monotonic()
    for done, item in enumerate(items, 1):
        if time.monotonic() - shown > LINE_SECONDS:
            shown = time.monotonic()
            out_of = "" if total is None else f" of {total:,}"
            remark(f"{done:,}{out_of} cases")
        yield item
