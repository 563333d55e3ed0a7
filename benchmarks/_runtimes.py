"""Calling the timers of _timed.R and _timed.jl."""

from pathlib import Path

from crosst2.bridges import catalogue
from crosst2.bridges.pool import Pool
from crosst2.bridges.protocol import encode
from crosst2.harness.validation import start


def seconds_inside(target: str, *inputs: object) -> float:
    """Return what the timer FILE:FUNCTION measures on `inputs`."""
    timer = catalogue.resolve(target, ["timer"], Path(__file__).parent)
    with Pool(timeout=600) as pool:
        start(pool, [timer], required=[timer.id])
        status, *reply = pool.reply(pool.call(timer, "timer", encode([len(inputs), *inputs])))
    if status != "ok":
        raise RuntimeError(reply[0])
    return float(reply[1])
