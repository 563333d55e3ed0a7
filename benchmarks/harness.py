"""The harness's overhead and scaling, the oracle's speed, and start-up."""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator

import numpy as np
from _runtimes import seconds_inside
from _timing import duration, race, seconds_of, show
from statsmodels.stats.multivariate import test_mvmean_2indep

import crosst2
from crosst2.oracle.hotelling import hotelling_ind

IMPLEMENTATIONS = ["python/crosst2", "r/textbook", "julia/textbook"]


def cases(count: int, rows: int = 20) -> Iterator[crosst2.Case]:
    generator = np.random.default_rng(count)
    for index in range(count):
        x, y = generator.normal(size=(2, rows, 3))
        yield crosst2.Case(f"case/{index}", "hotelling-ind", {"x": x, "y": y + 1 / rows**0.5})


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def overhead() -> None:
    start_up = min(
        seconds_of(lambda: crosst2.validate(cases(1), IMPLEMENTATIONS)) for _ in range(3)
    )
    rows, before = [["Cases", "Rows", "Run", "Peak memory gained"]], peak_megabytes()
    taken = {}
    for count, size in (10_000, 20), (200, 10_000), (200, 100_000), (100_000, 20):
        run = seconds_of(lambda: crosst2.validate(cases(count, size), IMPLEMENTATIONS))  # noqa: B023
        taken[count] = run - start_up
        rows.append(
            [
                f"{count:,}",
                f"{size:,}",
                duration(run - start_up),
                f"{peak_megabytes() - before:.0f} MB",
            ]
        )
    show(rows)

    inputs = [case.inputs for case in cases(10_000)]
    alone = {
        "oracle": seconds_of(lambda: [hotelling_ind(**each) for each in inputs]),
        "Python": seconds_of(lambda: [crosst2.hotelling_ind(**each) for each in inputs]),
        **{
            kind: 10_000 * seconds_inside(f"_timed.{kind}:time_t2", *inputs[0].values())
            for kind in ("R", "jl")
        },
    }
    report = crosst2.validate(cases(10_000), IMPLEMENTATIONS)
    with tempfile.TemporaryDirectory() as folder:
        writing = seconds_of(lambda: report.write(folder))
    print(
        "10,000 cases alone:", ", ".join(f"{name} {duration(time)}" for name, time in alone.items())
    )
    total = sum(alone.values())
    print(f"The harness takes {taken[10_000] / total:.2f} times their sum (target: 2),")
    print(f"or {(taken[10_000] + writing) / total:.2f} times with writing the four files.")
    print(f"Start-up, left out above, takes {duration(start_up)}.\n")


def oracle() -> None:
    x, y = np.random.default_rng(0).normal(size=(2, 100_000, 10))
    times = race(
        {"oracle": lambda: hotelling_ind(x, y), "peer": lambda: test_mvmean_2indep(x, y)}, 5
    )
    ratio = times["oracle"] / times["peer"]
    print(
        f"The oracle on 100,000 x 10: {duration(times['oracle'])}, "
        f"{ratio:.0f} times statsmodels (target: 60).\n"
    )


def start_up() -> None:
    commands = {
        "import numpy": ["-c", "import numpy"],
        "import crosst2": ["-c", "import crosst2"],
        "crosst2 --help": ["-m", "crosst2", "--help"],
    }
    times = race(
        {
            name: lambda words=words: subprocess.run(
                [sys.executable, *words], check=True, capture_output=True
            )
            for name, words in commands.items()
        }
    )
    show([[name, duration(time)] for name, time in times.items()])


if __name__ == "__main__":
    overhead()
    oracle()
    start_up()
