"""From balls to the nearest doubles: raise the precision until the rounding is beyond doubt."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from flint import arb, ctx

from crosst2.errors import PrecisionError

# 43 bits beyond a double's leave about one result in a billion for a second round.
FIRST_BITS = 96
# A narrow ball that still holds the midpoint of two doubles here is taken to be that midpoint.
TIE_BITS = 6144
LAST_BITS = 2**16

# Arb's precision is one setting for the whole process.
_PRECISION_LOCK = threading.RLock()
# The precisions that the open blocks will restore, the outermost first.
_OUTER_BITS: list[int] = []


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set Arb's precision for a block."""
    with _PRECISION_LOCK:
        _OUTER_BITS.append(ctx.prec)
        try:
            ctx.prec = bits
            yield
        finally:
            ctx.prec = _OUTER_BITS[-1]
            _OUTER_BITS.pop()


def _release_in_child() -> None:
    """Close the blocks of a thread that a fork left behind, and that so will never close them."""
    global _PRECISION_LOCK
    if _PRECISION_LOCK.acquire(blocking=False):
        _PRECISION_LOCK.release()
        return
    _PRECISION_LOCK = threading.RLock()
    while _OUTER_BITS:
        ctx.prec = _OUTER_BITS.pop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_release_in_child)


def nearest_doubles(balls: Sequence[arb]) -> list[float] | None:
    """Return the double nearest to each ball's contents, or None if one is too wide to say."""
    doubles = []
    for ball in balls:
        low, high = float(ball.lower()), float(ball.upper())
        if low != high:
            if ctx.prec < TIE_BITS or ball.rel_accuracy_bits() < TIE_BITS // 2:
                return None
            low = float((arb(low) + high) / 2)
        doubles.append(low + 0.0)
    return doubles


def settle(compute: Callable[[], Sequence[arb] | None]) -> list[float]:
    """Call `compute` at rising precision until its balls round. It returns None to ask for more."""
    bits = FIRST_BITS
    while bits <= LAST_BITS:
        with working_precision(bits):
            balls = compute()
            doubles = None if balls is None else nearest_doubles(balls)
        if doubles is not None:
            return doubles
        bits *= 2
    raise PrecisionError(f"the result could not be rounded with {LAST_BITS} bits")
