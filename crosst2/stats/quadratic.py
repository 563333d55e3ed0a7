"""The fast route to d'S⁻¹d, as a ball.

For any w, d'S⁻¹d = 2d'w − w'Sw + r'S⁻¹r, where r = d − Sw. A plain solve makes r so small that the
last term only has to be bounded, and the other two need one accurate matrix-vector product.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from crosst2.stats.gram import Gram, cross_products
from crosst2.stats.inputs import Matrix

ROUNDOFF = 2.0**-53
# The computed inverse stands in for the true one in the bound, which is safe only far from singular.
LARGEST_DISTURBANCE = 2.0**-10


class Quadratic(NamedTuple):
    """The ingredients of d'S⁻¹d, with S the scatter matrix within the groups."""

    gram: Gram
    rows: list[int]
    offsets: Matrix
    weights: Matrix
    error: float

    def ball(self) -> arb:
        """Return d'S⁻¹d at Arb's current precision."""
        columns, weights = len(self.weights), self.weights.tolist()
        row = arb_mat([weights])
        high, low = self.gram.high[:columns], self.weights @ self.gram.low[:columns]
        product = (row * arb_mat(high.tolist()) + arb_mat([low.tolist()])).entries()
        spread = (row * arb_mat(columns, 1, product[:columns]))[0, 0]
        difference = arb(0)
        for total, rows, sign in zip(product[columns:], self.rows, (1, -1), strict=False):
            spread -= total * total / rows
            difference += total / (sign * rows)
        if self.offsets.any():
            first, second = (arb_mat(columns, 1, offset) for offset in self.offsets.tolist())
            difference += (row * (first - second))[0, 0]
        return 2 * difference - spread + arb(0, self.error)


def quadratic_form(groups: Sequence[Matrix], null: Matrix | None = None) -> Quadratic | None:
    """Prepare d'S⁻¹d for two groups, or for one and its null mean; None if it is too hard."""
    with np.errstate(all="ignore"):
        if (found := cross_products(groups)) is None:
            return None
        gram, offsets = found
        if null is not None:
            offsets = np.array([offsets[0], null])
        try:
            return _solve(gram, [len(group) for group in groups], offsets)
        except np.linalg.LinAlgError:
            return None


def _solve(gram: Gram, rows: list[int], offsets: Matrix) -> Quadratic | None:
    columns, total = offsets.shape[1], sum(rows)
    scale = gram.scale[:columns]
    # In these units no value exceeds 1, and no entry of the Gram matrix exceeds `total`.
    scaled = (gram.high + gram.low)[:, :columns] / scale
    means = scaled[columns:] / np.array(rows)[:, None]
    scatter = scaled[:columns] / scale[:, None] - means.T @ scaled[columns:]
    offset = (offsets[0] - offsets[1]) / scale
    difference = offset + (means[0] - means[1] if len(rows) == 2 else means[0])
    inverse = np.linalg.inv(scatter)
    weights = inverse @ difference

    # 16 roundings cover those of `scatter` and `difference`; `columns` more, the residual's.
    disturbance = (columns + 16) * ROUNDOFF + 4 * gram.error * total / min(rows)
    inverse_norm = 2 * float(np.abs(inverse).sum(axis=1).max())
    if not inverse_norm * columns * total * disturbance < LARGEST_DISTURBANCE:
        return None
    length = float(np.abs(weights).sum())
    residual = float(np.abs(difference - scatter @ weights).max())
    residual += disturbance * (total * length + 2 + float(np.abs(offset).max()))
    # The Gram matrix's error enters once in w'Z'Zw, twice in each group's mean term and in 2d'w.
    inherited = 2 * gram.error * total * length * (5 * length + 4 / min(rows))
    error = inherited + inverse_norm * columns * residual * residual
    if not error < np.inf:
        return None
    return Quadratic(gram, rows, offsets, weights / scale, error)
