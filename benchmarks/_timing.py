"""Timing that is fair on a busy machine: the rivals take turns, and each one's median counts."""

import statistics
import sys
import time
from collections.abc import Callable, Mapping

from crosst2.support.text_table import aligned

ROUND_SECONDS = 0.03
# Long enough for an idle BLAS thread to stop spinning, which would slow the next rival.
REST_SECONDS = 0.12
# Where other work takes the cores, only CPU time means anything. It gives no credit for threads.
CLOCK = time.process_time if "--cpu-time" in sys.argv else time.perf_counter


def seconds_of(call: Callable[[], object]) -> float:
    start = CLOCK()
    call()
    return CLOCK() - start


def race(rivals: Mapping[str, Callable[[], object]], rounds: int = 21) -> dict[str, float]:
    """Return each rival's median seconds for a call, after a warm-up."""
    for call in rivals.values():
        call()
    times: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(rounds):
        for name, call in rivals.items():
            time.sleep(REST_SECONDS)
            taken = [seconds_of(call)]
            while sum(taken) < ROUND_SECONDS:
                taken.append(seconds_of(call))
            times[name].append(statistics.median(taken))
    return {name: statistics.median(taken) for name, taken in times.items()}


def duration(seconds: float) -> str:
    for unit, size in ("s", 1), ("ms", 1e-3):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def show(rows: list[list[str]]) -> None:
    print("\n".join(aligned(rows)), end="\n\n", flush=True)


def show_markdown(rows: list[list[str]]) -> None:
    """Print a table as the manual holds it."""
    header, *body = (f"| {' | '.join(row)} |" for row in rows)
    print(header, "|" + "---|" * len(rows[0]), *body, sep="\n", end="\n\n", flush=True)
