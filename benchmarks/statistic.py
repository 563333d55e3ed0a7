"""hotelling_ind beside statsmodels, pingouin, the bare x.T @ x, R and Julia."""

import sys
import tracemalloc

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
