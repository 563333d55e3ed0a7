"""Both routes of every correctly rounded test, held against the oracle on seeded hard cases."""

import sys
import warnings
from pathlib import Path

from _timing import show_markdown

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.helpers.hard_cases import PROCEDURES, hard_case, judge

HEADER = ["Procedure", "Cases", "With an answer", "Stayed fast", "Wrong doubles", "Broken bounds"]


def tally(procedure: str, cases: int) -> list[int]:
    verdicts = [judge(hard_case(procedure, seed)) for seed in range(cases)]
    for seed, verdict in enumerate(verdicts):
        if verdict.wrong_routes or verdict.broken_bounds:
            print(procedure, seed, verdict, file=sys.stderr)
    return [cases, *(sum(map(bool, column)) for column in zip(*verdicts, strict=True))]


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    cases, kinds = int(sys.argv[1]) if sys.argv[1:] else 100_000, len(PROCEDURES)
    counts = {name: tally(name, (cases + k) // kinds) for k, name in enumerate(PROCEDURES)}
    counts["all"] = [sum(column) for column in zip(*counts.values(), strict=True)]
    show_markdown([HEADER, *([name, *(f"{n:,}" for n in row)] for name, row in counts.items())])
    sys.exit(any(counts["all"][-2:]))
