"""The fast route to d'S⁻¹d, as a ball. S is the scatter matrix within the groups.

Let G be the Gram matrix of `gram`, and c the contrast of its group columns. Then c'G⁻¹c is
d'S⁻¹d + Σ 1/nᵢ, so nothing has to be centred. For any w, c'G⁻¹c = 2c'w − w'Gw + r'G⁻¹r, where
r = c − Gw. A plain solve makes r so small that the last term only has to be bounded.
"""

import math
from collections.abc import Sequence

import numpy as np
from flint import arb, arb_mat, fmpq

from crosst2.stats.gram import Gram, cross_products, invert
from crosst2.stats.inputs import Matrix

ROUNDOFF = 2.0**-53
# The computed inverse stands in for the true one in the bound: safe only far from singular.
LARGEST_DISTURBANCE = 2.0**-10
# Up to this size, solving in balls is quicker than the calls to NumPy that would avoid it.
SMALL_SIZE = 8

Contrast = list[arb | int]


def quadratic_form(groups: Sequence[Matrix], null: Matrix | None = None) -> arb | None:
    """Return d'S⁻¹d for two groups, or for one and its null mean; None if it is too hard."""
    if (found := cross_products(groups)) is None:
        return None
    gram, shifts = found
    rows = [len(group) for group in groups]
    # d is the difference of the shifted groups' means, plus that of the shifts.
    ends = (shifts[1] if null is None else null).tolist(), shifts[0].tolist()
    contrast: Contrast = [arb(a) - b if a != b else 0 for a, b in zip(*ends, strict=True)]
    contrast += [1, -1][: len(rows)]
    form = (_directly if len(contrast) <= SMALL_SIZE else _variationally)(gram, contrast, rows)
    sizes = fmpq(sum(rows), rows[0] * rows[1]) if null is None else fmpq(1, rows[0])
    return None if form is None else form - sizes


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
    rounded = np.array(contrast, np.float64)
    if (solved := _solve(gram, rounded, sum(rows), len(contrast) - len(rows))) is None:
        return None
    weights, error = solved
    column = arb_mat(len(weights), 1, weights.tolist())
    row = arb_mat(1, len(weights), contrast)
    form = (row + row - column.transpose() * _balls(gram.high)) * column
    return form[0, 0] - arb(float(weights @ gram.low @ weights), error)


def _balls(matrix: Matrix) -> arb_mat:
    return arb_mat(len(matrix), len(matrix), matrix.ravel().tolist())


def _solve(gram: Gram, contrast: Matrix, rows: int, columns: int) -> tuple[Matrix, float] | None:
    """Return w, and a bound on all that 2c'w − w'Gw leaves out."""
    # In these units no entry of the Gram matrix exceeds `rows`.
    scaled, right = (
        (gram.high + gram.low) / (gram.scale * gram.scale[:, None]),
        contrast / gram.scale,
    )
    try:
        inverse = invert(scaled)
    except np.linalg.LinAlgError:
        return None
    weights = inverse @ right
    size, residual = len(weights), right - scaled @ weights

    # 8 roundings cover those of `scaled` and `right`; `size` more, the residual's.
    disturbance = ((size + 8) * ROUNDOFF + gram.error) * rows
    inverse_norm = 1.1 * math.sqrt(sum(np.vecdot(inverse, inverse).tolist()))
    if not inverse_norm * size * disturbance < LARGEST_DISTURBANCE:
        return None
    lengths = list(map(abs, weights.tolist()))
    on_data, on_groups = sum(lengths[:columns]), sum(lengths[columns:])
    slack = math.sqrt(residual @ residual) * 1.1 + math.sqrt(size) * disturbance * sum(lengths)
    # The counts of the groups are exact, so the Gram matrix's error always meets a data column.
    error = gram.error * rows * on_data * (on_data + 2 * on_groups) + inverse_norm * slack * slack
    return (weights / gram.scale, error) if error < math.inf else None
