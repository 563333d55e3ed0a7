"""hotelling_ind beside statsmodels, pingouin, the bare x.T @ x, R and Julia."""

import sys
import tracemalloc
from functools import partial

import numpy as np
import pingouin
from _runtimes import seconds_inside
from _timing import duration, race, show
from statsmodels.stats.multivariate import test_mvmean_2indep

import crosst2

# Rows and columns of each group, and the speed to reach beside the faster peer.
TARGETS = {(50, 4): 1.2, (1000, 10): 1.0, (1_000_000, 10): 3.0, (10_000, 100): 0.5}


def measure(rows: int, columns: int, with_runtimes: bool) -> list[str]:
    generator = np.random.default_rng(rows)
    x, y = generator.normal(size=(rows, columns)), generator.normal(0.1, size=(rows, columns))
    times = race(
        {
            "crosst2": lambda: crosst2.hotelling_ind(x, y),
            "statsmodels": lambda: test_mvmean_2indep(x, y),
            "pingouin": lambda: pingouin.multivariate_ttest(x, y),
            "floor": lambda: (x.T @ x, y.T @ y),
        }
    )
    speed = min(times["statsmodels"], times["pingouin"]) / times["crosst2"]
    others = [
        seconds_inside(f"_timed.{kind}:time_t2", x, y) for kind in ("R", "jl") if with_runtimes
    ]
    tracemalloc.start()
    crosst2.hotelling_ind(x, y)
    extra = tracemalloc.get_traced_memory()[1] / (x.nbytes + y.nbytes)
    tracemalloc.stop()
    figures = [f"{speed:.2f}", str(TARGETS[rows, columns]), f"{extra:.2%}"]
    return [f"{rows:,} x {columns}", *figures, *map(duration, [*times.values(), *others])]


def harder_inputs(rows: int) -> list[str]:
    """Return the times of the inputs that cost more, of 10 columns unless they are odd."""
    x, y = np.random.default_rng(rows).normal(size=(2, rows, 10))
    inputs = [
        (x[:, :9].copy(), y[:, :9].copy()),
        (x + 10, y + 10),
        (x + 1e6, y + 1e6),
        (x, y, "yao"),
    ]
    calls = {str(n): partial(crosst2.hotelling_ind, *each) for n, each in enumerate(inputs)}
    return [f"{rows:,}", *map(duration, race(calls, rounds=5).values())]


if __name__ == "__main__":
    runtimes = "--python-only" not in sys.argv
    header = [
        "Size",
        "Speed",
        "Target",
        "Extra memory",
        "crosst2",
        "statsmodels",
        "pingouin",
        "x.T @ x",
    ]
    show([header + ["R", "Julia"] * runtimes, *(measure(*size, runtimes) for size in TARGETS)])
    header = ["Rows", "9 columns", "Offset 10", "Offset 1e6", "Exact route (yao)"]
    show([header, *map(harder_inputs, (50, 1000, 1_000_000))])
