"""Both routes of every correctly rounded test, held against the oracle on seeded hard cases.

The one argument is the number of cases. Ctrl-C prints the table of those done so far.
"""

import sys
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
from _timing import show_markdown

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.helpers.hard_cases import PROCEDURES, hard_case, judge

HEADER = ["Procedure", "Cases", "With an answer", "Stayed fast", "Wrong doubles", "Broken bounds"]


def tally(cases: int) -> np.ndarray:
    counts = np.zeros((len(PROCEDURES), len(HEADER) - 1), dtype=int)
    with suppress(KeyboardInterrupt):
        for number in range(cases):
            seed, which = divmod(number, len(PROCEDURES))
            verdict = judge(hard_case(PROCEDURES[which], seed))
            counts[which] += 1, *map(bool, verdict)
            if verdict.wrong_routes or verdict.broken_bounds:
                print(PROCEDURES[which], seed, verdict, file=sys.stderr)
    return counts


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    counts = tally(int(sys.argv[1]) if sys.argv[1:] else 100_000)
    rows = zip((*PROCEDURES, "all"), (*counts, counts.sum(axis=0)), strict=True)
    show_markdown([HEADER, *([name, *(f"{n:,}" for n in row)] for name, row in rows)])
    sys.exit(bool(counts[:, -2:].any()))
