"""The share of hotelling_ind's results that are correctly rounded, over seeded hard cases."""

import sys
from collections import Counter

from _timing import show

import crosst2
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import hard_samples
from crosst2.compare.ulp import ulp_distance
from crosst2.oracle.hotelling import hotelling_ind

FIELDS = ("t2", "statistic", "pvalue", "logpvalue")


def worst_ulps(seed: int) -> int | str:
    draws = Draws(f"rounding/{seed}")
    x, y, _ = hard_samples(draws, draws.integer(1, 8))
    try:
        exact = hotelling_ind(x, y)
    except crosst2.NoAnswerError:
        return "no answer"
    result = crosst2.hotelling_ind(x, y)
    return max(abs(ulp_distance(exact[name], getattr(result, name))) for name in FIELDS)


if __name__ == "__main__":
    cases = int(sys.argv[1]) if sys.argv[1:] else 100_000
    tally = Counter(map(worst_ulps, range(cases)))
    rows = [[str(ulps), f"{count:,}", f"{count / cases:.3%}"] for ulps, count in tally.items()]
    show([["Worst field, ULP", "Cases", "Share"], *rows])
