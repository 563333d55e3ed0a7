"""Box's M on the fast route."""

import numpy as np

from crosst2.stats.fast.balls import ONE, ZERO, Ball, Balls, read, widened, write
from crosst2.stats.fast.compiling import DOUBLE, entry, own
from crosst2.stats.fast.elementary import log
from crosst2.stats.fast.fields import DF, STATISTIC, blank_fields
from crosst2.stats.fast.matrices import bracket
from crosst2.stats.fast.moments import COUNT, NOTES, joint_moments, mean_square
from crosst2.stats.fast.spread import combine
from crosst2.stats.fast.tails import CHI_SQUARE, fill_tails
from crosst2.stats.inputs import Matrix


def box_m(x: Matrix, y: Matrix, noise: float, tile_rows: int) -> Balls:
    """Return the fields of Box's test."""
    p, fields = x.shape[1], blank_fields(1, DF + 1)
    first, second = joint_moments(x, None, tile_rows), joint_moments(y, None, tile_rows)
    _statistic(first, second, noise, np.empty((2, p + 2, p, 3)), fields)
    fill_tails(fields, CHI_SQUARE, p * (p + 1) // 2)
    return fields


@entry(own(3), own(3), DOUBLE, own(4), own(3))
def _statistic(first: Balls, second: Balls, noise: float, work: Balls, fields: Balls) -> None:
    p, covariance, factor = first.shape[1], work[0], work[1]
    nu1, nu2 = first[NOTES, 0, COUNT] - 1, second[NOTES, 0, COUNT] - 1
    m = sizes = ZERO
    # The pooled matrix has the opposite sign in both sums.
    for moments, nu, sign in (first, nu1, 1.0), (second, nu2, 1.0), (first, nu1 + nu2, -1.0):
        divisor = Ball(nu, 0.0, 0.0)
        combine(moments, second, divisor, divisor, sign < 0, covariance)
        excess, trace = bracket(covariance, factor)
        log_root = ZERO
        for j in range(p):
            log_root += log(read(factor, j, j))
            if (
                sign > 0
                and not 2 * noise * noise * mean_square(moments, j) * trace < covariance[j, j, 0]
            ):
                return
        m -= widened(2 * log_root + excess / 2, excess / 2) * (sign * nu)
        sizes += sign / divisor
    correction = ONE - sizes * (2 * p * p + 3 * p - 1) / (6 * (p + 1))
    write(fields, 0, STATISTIC, m * correction)
    write(fields, 0, DF, Ball(p * (p + 1) / 2, 0.0, 0.0))
