"""Six independence statistics from their definitions, in Arb balls.

Ties: two distances are tied only if their squares, computed exactly from the doubles given, are
equal. A permuted statistic counts as reaching the observed one unless it is provably smaller.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx, fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import InputError, SingularCovarianceError, TooFewRowsError
from crosst2.oracle.certified import Exact, certify
from crosst2.oracle.distributions import chi2_tails
from crosst2.oracle.local_correlations import multiscale_statistic
from crosst2.oracle.moments import as_rationals, solve

Order = Sequence[int]
Statistic = Callable[[Order], arb]
"""The statistic of x against the rows of y in the given order."""
Square = list[list[arb]]

ZERO_BITS = 5000


def dcorr(
    x: ArrayLike,
    y: ArrayLike,
    permutations: ArrayLike | None = None,
    bias: float = 0,
    auto: float = 0,
) -> dict[str, float]:
    """Distance correlation: on the squared scale if unbiased, and its square root if biased."""
    first, second = map(_squared_distances, _samples(x, y, 2 if bias else 4))

    def prepare() -> Statistic:
        cosine = _cosine(*(_centred(_roots(squares), bias) for squares in (first, second)))
        return (lambda order: cosine(order).nonnegative_part().sqrt()) if bias else cosine

    return _tested(prepare, len(first), permutations, auto)


def hsic(
    x: ArrayLike,
    y: ArrayLike,
    permutations: ArrayLike | None = None,
    bias: float = 0,
    auto: float = 0,
    *,
    one_bandwidth: bool = False,
) -> dict[str, float]:
    """Normalised HSIC with Gaussian kernels. `one_bandwidth` uses x's for y too."""
    first, second = map(_squared_distances, _samples(x, y, 2 if bias else 4))

    def prepare() -> Statistic:
        kernels = _kernel(first, first), _kernel(second, first if one_bandwidth else second)
        return _cosine(*(_centred(kernel, bias) for kernel in kernels))

    return _tested(prepare, len(first), permutations, auto)


def hhg(x: ArrayLike, y: ArrayLike, permutations: ArrayLike | None = None) -> dict[str, float]:
    """Heller, Heller and Gorfine's sum of Pearson chi-squares."""
    first, second = (_ranks(_squared_distances(sample)) for sample in _samples(x, y, 4))
    n = len(first)

    def statistic(order: Order) -> arb:
        total = fmpq(0)
        for i, (dx, dy) in enumerate(zip(first, second[np.ix_(order, order)], strict=True)):
            for j in set(range(n)) - {i}:
                others = np.ones(n, dtype=bool)
                others[[i, j]] = False
                cells = 2 * (dx[others] > dx[j]) + (dy[others] > dy[j])
                a11, a12, a21, a22 = np.bincount(cells, minlength=4).tolist()
                if margins := (a11 + a12) * (a21 + a22) * (a11 + a21) * (a12 + a22):
                    total += fmpq((n - 2) * (a12 * a21 - a11 * a22) ** 2, margins)
        return arb(total)

    return _tested(lambda: statistic, n, permutations)


def mgc(x: ArrayLike, y: ArrayLike, permutations: ArrayLike | None = None) -> dict[str, float]:
    """Multiscale graph correlation."""
    sides = [_squared_distances(sample) for sample in _samples(x, y, 5)]
    return _tested(
        lambda: multiscale_statistic(*((_roots(side), _ranks(side).tolist()) for side in sides)),
        len(sides[0]),
        permutations,
    )


def rv(x: ArrayLike, y: ArrayLike, permutations: ArrayLike | None = None) -> dict[str, float]:
    """Escoufier's RV coefficient."""
    first, second = map(_deviations, _samples(x, y, 2))

    def squares(left: fmpq_mat, right: fmpq_mat) -> fmpq:
        return sum((entry**2 for entry in (left.transpose() * right).entries()), fmpq(0))

    if not (norm := squares(first, first) * squares(second, second)):
        raise SingularCovarianceError("x or y has no variance")
    return _tested(
        lambda: lambda order: squares(first, _reordered(second, order)) / arb(norm).sqrt(),
        first.nrows(),
        permutations,
    )


def cca(x: ArrayLike, y: ArrayLike, permutations: ArrayLike | None = None) -> dict[str, float]:
    """The first canonical correlation: the root of the top eigenvalue of Sxx⁻¹ Sxy Syy⁻¹ Syx."""
    first, second = map(_deviations, _samples(x, y, 2))

    def statistic(order: Order) -> arb:
        cross = first.transpose() * _reordered(second, order)
        matrix = solve(first.transpose() * first, cross)
        matrix *= solve(second.transpose() * second, cross.transpose())
        found: Any = matrix.charpoly().complex_roots()
        roots: list[arb] = [root.real for root, _multiplicity in found]
        return max(roots, key=arb.mid).nonnegative_part().sqrt()

    return _tested(lambda: statistic, first.nrows(), permutations)


def _tested(
    prepare: Callable[[], Statistic], n: int, permutations: ArrayLike | None, auto: float = 0
) -> dict[str, float]:
    given = np.empty((0, n)) if permutations is None else np.atleast_2d(permutations)
    if given.shape[1] != n or (np.sort(given, axis=1) != np.arange(n)).any():
        raise InputError(f"each row of permutations must hold 0 to {n - 1} once")
    orders = given.astype(int).tolist()

    def fields() -> dict[str, Exact]:
        statistic = prepare()
        observed = statistic(list(range(n)))
        if orders:
            reached = sum(not statistic(order) < observed for order in orders)
            return {"statistic": observed, "pvalue": fmpq(1 + reached, 1 + len(orders))}
        if auto:
            return {"statistic": observed, "pvalue": chi2_tails(n * observed + 1, 1)[1]}
        return {"statistic": observed}

    return certify(fields)


def _samples(x: ArrayLike, y: ArrayLike, fewest: int) -> tuple[fmpq_mat, fmpq_mat]:
    first, second = as_rationals(x), as_rationals(y)
    if first.nrows() != second.nrows():
        raise InputError(f"x has {first.nrows()} rows but y has {second.nrows()}")
    if first.nrows() < fewest:
        raise TooFewRowsError(f"too few rows: at least {fewest} are needed")
    return first, second


def _deviations(sample: fmpq_mat) -> fmpq_mat:
    ones = fmpq_mat(sample.nrows(), 1, [1] * sample.nrows())
    return sample - ones * (ones.transpose() * sample) / sample.nrows()


def _reordered(sample: fmpq_mat, order: Order) -> fmpq_mat:
    rows = sample.tolist()
    return fmpq_mat([rows[index] for index in order])


def _squared_distances(sample: fmpq_mat) -> list[list[fmpq]]:
    inner, rows = (sample * sample.transpose()).tolist(), range(sample.nrows())
    return [[inner[i][i] - 2 * inner[i][j] + inner[j][j] for j in rows] for i in rows]


def _ranks(squares: list[list[fmpq]]) -> np.typing.NDArray[np.intp]:
    """Rank each row's distances from 0, with equal ranks for ties and no gaps."""
    return np.array([np.unique(np.array(row), return_inverse=True)[1] for row in squares])


def _roots(squares: list[list[fmpq]]) -> Square:
    return [[arb(square).sqrt() for square in row] for row in squares]


def _kernel(squares: list[list[fmpq]], for_bandwidth: list[list[fmpq]]) -> Square:
    """Return K − 1, which centres to the same matrix as K and has zeros on its diagonal."""
    apart = sorted(square for i, row in enumerate(for_bandwidth) for square in row[:i])
    if apart[len(apart) // 2] == 0:
        apart = [square for square in apart if square] or [fmpq(1)]
    width = (arb(apart[(len(apart) - 1) // 2]).sqrt() + arb(apart[len(apart) // 2]).sqrt()) / 2
    return [[(-square / (2 * width**2)).expm1() for square in row] for row in squares]


def _centred(matrix: Square, bias: float) -> Square:
    n, sums = len(matrix), [sum(row, arb(0)) for row in matrix]
    each, both = (n, n * n) if bias else (n - 2, (n - 1) * (n - 2))
    overall = sum(sums, arb(0)) / both
    return [
        [
            matrix[i][j] - (sums[i] + sums[j]) / each + overall if bias or i != j else arb(0)
            for j in range(n)
        ]
        for i in range(n)
    ]


def _cosine(first: Square, second: Square) -> Statistic:
    def inner(left: Square, right: Square) -> arb:
        return (arb_mat(left) * arb_mat(right)).trace()

    norm = inner(first, first) * inner(second, second)
    if not norm > 0:
        # Zero by definition. A ball that still holds 0 after many doublings is taken to be 0.
        return lambda _: arb(0) if norm.is_zero() or ctx.prec > ZERO_BITS else arb.nan()
    return lambda order: inner(first, [[second[i][j] for j in order] for i in order]) / norm.sqrt()
