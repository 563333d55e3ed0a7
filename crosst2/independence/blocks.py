"""Permutations that keep blocks of rows together, described as in hyppo's `perm_blocks`.

Each column of labels divides the blocks of the column before. Rows move within their last block,
and the blocks within one block trade places, but for those whose label is negative.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crosst2.errors import InputError

Indices = NDArray[np.intp]


class Blocks:
    """Each row's block at each level, and whether that block stays in its place."""

    def __init__(self, perm_blocks: ArrayLike, rows: int) -> None:
        table = np.asarray(perm_blocks)
        if table.ndim not in (1, 2) or len(table) != rows or not table.size:
            raise InputError(f"perm_blocks must have one row for each of the {rows} complete rows")
        self.levels: list[tuple[Indices, NDArray[np.bool_]]] = []
        blocks = np.zeros(rows, dtype=np.intp)
        for column in table.reshape(rows, -1).T:
            codes, fixed = _codes(column)
            blocks = np.unique(blocks * rows + codes, return_inverse=True)[1]
            self.levels.append((blocks, fixed))
        self._shape(np.arange(rows), 0)
        # Sorted by label, the fixed blocks come first, and they do so among the random keys too.
        self.places = np.argsort(np.argsort(blocks, kind="stable"))

    def orders(self, generator: np.random.Generator, count: int) -> Indices:
        """Return `count` random orders, by sorting the rows on a random key for each level."""
        keys = [generator.random((count, len(self.places)))]
        for blocks, fixed in reversed(self.levels):
            drawn = generator.random((count, blocks.max() + 1))[:, blocks]
            keys.append(np.where(fixed, blocks - len(blocks), drawn))
        orders: Indices = np.lexsort(keys)[:, self.places]
        return orders

    def _shape(self, members: Indices, level: int) -> Hashable:
        """Return how a block is divided, and refuse unlike blocks that would trade places."""
        if level == len(self.levels):
            return len(members)
        blocks, fixed = self.levels[level]
        parts = [members[blocks[members] == block] for block in np.unique(blocks[members])]
        shapes = [(bool(fixed[part[0]]), self._shape(part, level + 1)) for part in parts]
        if len({shape for stays, shape in shapes if not stays}) > 1:
            raise InputError(
                f"the blocks in column {level} of perm_blocks (counted from 0) differ in size or "
                "structure, so they cannot trade places; a negative label keeps a block in place"
            )
        return tuple(shapes)


def _codes(labels: NDArray[Any]) -> tuple[Indices, NDArray[np.bool_]]:
    """Return the rank of each label, and whether it is a negative number."""
    try:
        known, codes = np.unique(labels, return_inverse=True)
        if (known == known).all():
            return codes, np.array([not isinstance(k, str) and k < 0 for k in known])[codes]
    except TypeError:
        pass
    raise InputError("each column of perm_blocks must hold numbers or texts, with none missing")
