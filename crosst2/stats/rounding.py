"""From balls to the nearest doubles: raise the precision until the rounding is beyond doubt."""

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


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set Arb's precision for a block."""
    with _PRECISION_LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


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
