"""The time that `compare` takes, against that inside its calls of R's lm and statsmodels' OLS.

Each function measures its own processor time. The run's is that of all its processes together,
less that of a run on one case, which leaves the start-up out.
"""

import resource
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
from _timing import duration, show

import crosst2

# A sound case takes 13 calls. After each such run of them, a function notes their count and time.
SOURCES = {
    "fit.R": """
spent <- c(0, 0)
timed <- function(f) function(...) {
  start <- sum(proc.time()[1:2])
  result <- f(...)
  spent <<- spent + c(1, sum(proc.time()[1:2]) - start)
  if (spent[1] %% 13 == 0) writeLines(format(spent), "spent.r")
  result
}
regression <- timed(function(x, y) unname(coef(summary(lm(y ~ x)))))
""",
    "fit.py": """
import time
import numpy as np, statsmodels.api as sm
spent = [0, 0.0]
def timed(f):
    def function(*arguments):
        start = time.process_time()
        result = f(*arguments)
        spent[:] = spent[0] + 1, spent[1] + time.process_time() - start
        if spent[0] % 13 == 0:
            with open("spent.py", "w") as file: print(*spent, file=file)
        return result
    return function
@timed
def regression(x, y):
    fit = sm.OLS(y, sm.add_constant(x)).fit()
    return np.column_stack([fit.params, fit.bse, fit.tvalues, fit.pvalues])
""",
}


def processor_seconds():
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def measured(rows, count):
    """Return the run's seconds, the count of calls, and the seconds inside them."""
    data = np.random.default_rng(0).normal(size=(count, rows, 4))
    inputs = {index: (each[:, 1:], each[:, 0]) for index, each in enumerate(data)}
    start = processor_seconds()
    assert crosst2.agreement([f"{file}:regression" for file in SOURCES], inputs).passed
    taken = processor_seconds() - start
    return np.array([taken, *(np.loadtxt("spent.r") + np.loadtxt("spent.py"))])


def main():
    table = [["Rows", "One call", "Added to each", "Run / calls"]]
    for rows, count in [(100, 100), (10_000, 30), (100_000, 5)]:
        run, calls, inside = measured(rows, count + 1) - measured(rows, 1)
        added = duration((run - inside) / calls)
        table.append([f"{rows:,}", duration(inside / calls), added, f"{run / inside:.2f}"])
    show(table)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for file, source in SOURCES.items():
            Path(file).write_text(source)
        main()
