"""The covariance of a mean, or of a difference of means, from the groups' scatter matrices."""

from crosst2.stats.fast.balls import Ball, Balls, read, write
from crosst2.stats.fast.compiling import inner
from crosst2.stats.fast.moments import COUNT, NOTES, SCATTER, mean_square

ONE_GROUP, POOLED, UNEQUAL = range(3)


@inner
def divisors(first: Balls, second: Balls, design: int) -> tuple[Ball, Ball, Ball]:
    """Return what each scatter matrix is divided by, and the degrees of freedom that they have."""
    n1, n2 = Ball(first[NOTES, 0, COUNT], 0.0, 0.0), Ball(second[NOTES, 0, COUNT], 0.0, 0.0)
    nu = n1 - 1 if design == ONE_GROUP else n1 + n2 - 2
    if design == POOLED:
        divisor = nu * n1 * n2 / (n1 + n2)
        return divisor, divisor, nu
    return n1 * (n1 - 1), n2 * (n2 - 1), nu


@inner
def combine(
    first: Balls, second: Balls, divisor1: Ball, divisor2: Ball, both: bool, out: Balls
) -> None:
    """Put the first scatter matrix over its divisor in `out`; with `both`, plus the second's."""
    weight1, weight2 = 1 / divisor1, 1 / divisor2
    for i in range(first.shape[1]):
        for j in range(i + 1):
            total = read(first, SCATTER + i, j) * weight1
            if both:
                total += read(second, SCATTER + i, j) * weight2
            write(out, i, j, total)
            write(out, j, i, total)


@inner
def is_quiet(
    first: Balls, second: Balls, design: int, column: int, noise: float, variance: float
) -> bool:
    """Return whether a column's rounding noise is well below `variance`, that of the mean tested.

    If not, a warning may be due, and the exact route decides. `noise` is relative to the values.
    """
    n1, n2 = first[NOTES, 0, COUNT], second[NOTES, 0, COUNT]
    one, other = mean_square(first, column), mean_square(second, column)
    squares: float = one / n1
    if design == POOLED:
        squares = (one * (n1 - 1) + other * (n2 - 1)) / (n1 + n2 - 2) * (1 / n1 + 1 / n2)
    elif design != ONE_GROUP:
        squares += other / n2
    return 2 * noise * noise * squares < variance
