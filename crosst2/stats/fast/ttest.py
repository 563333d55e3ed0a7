"""The t-tests on the fast route, one for each column."""

from crosst2.stats.fast.balls import ZERO, Balls, read, size, sqrt, write
from crosst2.stats.fast.compiling import INTEGER, entry, given, own
from crosst2.stats.fast.fields import DF, ESTIMATE, STANDARD_ERROR, STATISTIC, blank_fields
from crosst2.stats.fast.moments import COUNT, NOTES, SCATTER, mean_gap, mean_less, separate_moments
from crosst2.stats.fast.spread import ONE_GROUP, POOLED, UNEQUAL, divisors, is_quiet
from crosst2.stats.fast.tails import GREATER_T, LESS_T, TWO_SIDED_T, fill_tails
from crosst2.stats.fast.threads import in_parallel, shares
from crosst2.stats.inputs import Matrix

DESIGNS = {"one-sample": ONE_GROUP, "paired": ONE_GROUP, "pooled": POOLED, "welch": UNEQUAL}
SIDES = {"two-sided": TWO_SIDED_T, "less": LESS_T, "greater": GREATER_T}


def t_tests(
    x: Matrix, y: Matrix, null: Matrix, noise: Matrix, design: str, alternative: str, omit: bool
) -> Balls:
    """Return the fields of each column's test. `null` and `noise` have an entry for each."""
    fields = blank_fields(x.shape[1], STANDARD_ERROR + 1)

    def work(span: tuple[int, int]) -> None:
        some, kind = slice(*span), DESIGNS[design]
        first = separate_moments(x[:, some], y[:, some] if design == "paired" else None, omit)
        second = first if kind == ONE_GROUP else separate_moments(y[:, some], None, omit)
        _statistics(first, second, null[some], noise[some], kind, fields[some])
        fill_tails(fields[some], SIDES[alternative], 1.0)

    in_parallel(work, shares(x.shape[1], nanoseconds=2000 + 2 * (len(x) + len(y))))
    return fields


@entry(own(4), own(4), given(1), given(1), INTEGER, own(3))
def _statistics(
    firsts: Balls, seconds: Balls, null: Matrix, noise: Matrix, design: int, fields: Balls
) -> None:
    for test in range(len(fields)):
        first, second = firsts[test], seconds[test]
        n1, n2 = first[NOTES, 0, COUNT], second[NOTES, 0, COUNT]
        divisor1, divisor2, df = divisors(first, second, design)
        variance = one = read(first, SCATTER, 0) / divisor1
        if design == ONE_GROUP:
            estimate, gap = mean_less(first, 0, 0.0), mean_less(first, 0, null[test])
        else:
            estimate = gap = mean_gap(first, second, 0)
            other = read(second, SCATTER, 0) / divisor2
            variance += other
            if design == UNEQUAL:
                one, other = one / variance, other / variance
                df = 1 / (one * one / (n1 - 1) + other * other / (n2 - 1))
        if is_quiet(first, second, design, 0, noise[test], variance.high):
            error = sqrt(variance)
            write(fields, test, STATISTIC, ZERO if size(gap) == 0 else gap / error)
            write(fields, test, DF, df)
            write(fields, test, ESTIMATE, estimate)
            write(fields, test, STANDARD_ERROR, error)
