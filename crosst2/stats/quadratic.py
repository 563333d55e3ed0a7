"""The fast route to d'S⁻¹d, as a ball. S is the scatter matrix within the groups.

Let G be the Gram matrix of `gram`, and c the contrast of its group columns. Then c'G⁻¹c is
d'S⁻¹d + Σ 1/nᵢ, so nothing has to be centred. For any w, c'G⁻¹c = 2c'w − w'Gw + r'G⁻¹r, where
r = c − Gw. A plain solve makes r so small that the last term only has to be bounded.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat, fmpq

from crosst2.stats.gram import Gram, cross_products, invert
from crosst2.stats.inputs import Matrix
from crosst2.stats.last_bits import DOUBLE_NOISE

ROUNDOFF = 2.0**-53
# The computed inverse stands in for the true one in the bound: safe only far from singular.
LARGEST_DISTURBANCE = 2.0**-10
# Up to this size, solving in balls is quicker than the calls to NumPy that would avoid it.
SMALL_SIZE = 8
# Covers the rounding of the bound's own terms, many times over.
MARGIN = 1.1

Contrast = list[arb | int]


class _Rough(NamedTuple):
    """G and its inverse in doubles, in units of `Gram.scale`. There no entry exceeds the rows."""

    matrix: Matrix
    inverse: Matrix
    inverse_norm: float
    disturbance: float


def quadratic_forms(
    groups: Sequence[Matrix], null: Matrix | None = None, noise: float = DOUBLE_NOISE
) -> Iterator[arb]:
    """Yield balls that hold d'S⁻¹d, the cheapest first, for two groups or one and its null mean.

    Yields none where a spread may be as small as `noise` times the values.
    """
    rows = [len(group) for group in groups]
    sizes = fmpq(sum(rows), rows[0] * rows[1]) if null is None else fmpq(1, rows[0])
    for centred in False, True:
        if (found := cross_products(groups, centred)) is None:
            continue
        gram, shifts = found
        # Unshifted doubles that near to singular fail the error bound anyway.
        if (noise > DOUBLE_NOISE or shifts.any()) and _near_noise(gram, shifts, noise, sum(rows)):
            continue
        # d is the difference of the shifted groups' means, plus that of the shifts.
        ends = (shifts[1] if null is None else null).tolist(), shifts[0].tolist()
        contrast: Contrast = [arb(a) - b if a != b else 0 for a, b in zip(*ends, strict=True)]
        contrast += [1, -1][: len(rows)]
        for method in _directly if len(contrast) <= SMALL_SIZE else _variationally, _refined:
            if (form := method(gram, contrast, rows)) is not None and form.is_finite():
                yield form - sizes


@np.errstate(all="ignore")
def _near_noise(gram: Gram, shifts: Matrix, noise: float, rows: int) -> bool:
    columns = shifts.shape[1]
    try:
        inverse = invert(gram.high / (gram.scale * gram.scale[:, None]))
    except np.linalg.LinAlgError:
        return True
    sizes = noise * (1 + np.abs(shifts).max(axis=0) / gram.scale[:columns])
    return not 2 * rows * (sizes * sizes) @ np.abs(inverse.diagonal()[:columns]) < 1


def _directly(gram: Gram, contrast: Contrast, rows: Sequence[int]) -> arb | None:
    size = len(contrast)
    scale, column = arb_mat(1, size, gram.scale.tolist()), arb_mat(size, 1, contrast)
    doubt = scale.transpose() * (scale * arb(0, gram.error * sum(rows)))
    try:
        weights = (_balls(gram.high) + _balls(gram.low) + doubt).solve(column)
    except ZeroDivisionError:
        return None
    return (column.transpose() * weights)[0, 0]


@np.errstate(all="ignore")
def _variationally(gram: Gram, contrast: Contrast, rows: Sequence[int]) -> arb | None:
    if (rough := _rough(gram, sum(rows))) is None:
        return None
    size, right = len(contrast), np.array(contrast, np.float64) / gram.scale
    scaled_weights = rough.inverse @ right
    residual = right - rough.matrix @ scaled_weights
    error = _left_out(gram, rows, rough, scaled_weights, residual, rough.disturbance)
    weights = scaled_weights / gram.scale
    column, row = arb_mat(size, 1, weights.tolist()), arb_mat(1, size, contrast)
    form = (row + row - column.transpose() * _balls(gram.high)) * column
    return form[0, 0] - arb(float(weights @ gram.low @ weights), error)


@np.errstate(all="ignore")
def _refined(gram: Gram, contrast: Contrast, rows: Sequence[int]) -> arb | None:
    """Correct w with residuals taken in balls. Offsets and collinearity then cost far less."""
    if (rough := _rough(gram, sum(rows))) is None:
        return None
    size = len(contrast)
    matrix, column = _balls(gram.high) + _balls(gram.low), arb_mat(size, 1, contrast)
    weights, residual = arb_mat(size, 1), column
    for _ in range(3):
        step = rough.inverse @ (_doubles(residual.entries()) / gram.scale) / gram.scale
        weights = (weights + arb_mat(size, 1, step.tolist())).mid()
        residual = column - matrix * weights
    largest = _doubles([entry.abs_upper() for entry in residual.entries()]) / gram.scale
    scaled_weights = _doubles(weights.entries()) * gram.scale
    error = _left_out(gram, rows, rough, scaled_weights, largest, gram.error * sum(rows))
    return ((column + residual).transpose() * weights)[0, 0] + arb(0, error)


def _rough(gram: Gram, rows: int) -> _Rough | None:
    matrix, size = (gram.high + gram.low) / (gram.scale * gram.scale[:, None]), len(gram.scale)
    try:
        inverse = invert(matrix)
    except np.linalg.LinAlgError:
        return None
    # 8 roundings cover those of the matrix and the contrast; `size` more, a residual's.
    disturbance = ((size + 8) * ROUNDOFF + gram.error) * rows
    inverse_norm = MARGIN * math.sqrt(sum(np.vecdot(inverse, inverse).tolist()))
    trusted = inverse_norm * size * disturbance < LARGEST_DISTURBANCE
    return _Rough(matrix, inverse, inverse_norm, disturbance) if trusted else None


def _left_out(
    gram: Gram, rows: Sequence[int], rough: _Rough, weights: Matrix, residual: Matrix, doubt: float
) -> float:
    """Bound what 2c'w − w'Gw leaves out. `residual` was found with entries of G off by `doubt`."""
    lengths = list(map(abs, weights.tolist()))
    on_data, on_groups = sum(lengths[: -len(rows)]), sum(lengths[-len(rows) :])
    slack = MARGIN * math.sqrt(residual @ residual)
    slack += math.sqrt(len(lengths)) * doubt * (on_data + on_groups)
    # The counts of the groups are exact, so the Gram matrix's error always meets a data column.
    from_gram = gram.error * sum(rows) * on_data * (on_data + 2 * on_groups)
    error = from_gram + rough.inverse_norm * slack * slack
    return error if error < math.inf else math.inf


def _balls(matrix: Matrix) -> arb_mat:
    return arb_mat(len(matrix), len(matrix), matrix.ravel().tolist())


def _doubles(balls: Sequence[arb]) -> Matrix:
    return np.array(balls, np.float64)
