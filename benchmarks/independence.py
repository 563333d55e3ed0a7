"""The independence tests beside hyppo and R's energy: 1,000 permutations, 3 + 3 columns."""

import warnings

import hyppo.independence
import numpy as np
from _runtimes import seconds_inside
from _timing import duration, race, seconds_of, show

from crosst2 import independence

# Rows, and how many times faster than hyppo to be.
TARGETS = {
    "Dcorr": (500, 20),
    "Hsic": (500, 20),
    "HHG": (100, 10),
    "MGC": (100, 3),
    "RV": (500, 5),
    "CCA": (500, 5),
}


def samples(rows: int) -> np.ndarray:
    return np.random.default_rng(rows).normal(size=(2, rows, 3))


def measure(name: str) -> list[str]:
    (rows, target), options = TARGETS[name], {"auto": False} if name in ("Dcorr", "Hsic") else {}
    x, y = samples(rows)
    ours, theirs = getattr(independence, name), getattr(hyppo.independence, name)
    theirs().test(x, y, reps=2, **options)
    slow = seconds_of(lambda: theirs().test(x, y, reps=1000, workers=1, **options))
    fast = race({name: lambda: ours().test(x, y, reps=1000, **options)}, rounds=5)[name]
    # A long run takes about a second on one worker.
    reps = int(1000 / fast)
    one, two = race(
        {n: lambda n=n: ours().test(x, y, reps, n, **options) for n in (1, 2)}, 3
    ).values()
    return [
        name,
        str(rows),
        duration(fast),
        duration(slow),
        f"{slow / fast:.1f}",
        str(target),
        f"{one / two:.2f}",
    ]


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # hyppo objects to the short warm-up.
    header = ["Test", "Rows", "crosst2", "hyppo", "Speed", "Target", "Two workers' gain"]
    show([header, *map(measure, TARGETS)])
    print(
        "energy::dcor.test at 500 rows:",
        duration(seconds_inside("_timed.R:time_dcor_test", *samples(500))),
    )
