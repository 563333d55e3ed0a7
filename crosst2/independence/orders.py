"""Where the orders of y's rows come from: a seed, hyppo's random state, blocks, or the caller."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crosst2.errors import InputError
from crosst2.independence.blocks import Blocks
from crosst2.stats.inputs import as_doubles, whole_number

Orders = NDArray[np.uint32]
Seed = int | np.random.Generator | np.random.RandomState | None
Source = Callable[[int, int], ArrayLike]
"""Gives the orders from one position up to another, whichever thread asks and whenever."""


class Shuffling(NamedTuple):
    """The arguments of a test that choose its permutations."""

    reps: int
    seed: Seed
    random_state: Seed
    permutations: ArrayLike | None
    perm_blocks: ArrayLike | None

    def source(self, rows: int) -> tuple[int, Source]:
        """Return the number of orders, and their source."""
        reps = whole_number(self.reps, "reps", 1)
        if self.seed is not None and self.random_state is not None:
            raise InputError("give seed or random_state, not both")
        if self.permutations is not None:
            if self.perm_blocks is not None:
                raise InputError("give permutations or perm_blocks, not both")
            given = _checked(self.permutations, rows)
            return len(given), lambda start, stop: given[start:stop]
        if self.random_state is None:
            entropy = _entropy(self.seed, "seed")
        elif self.perm_blocks is None and not isinstance(self.random_state, np.random.Generator):
            return reps, _as_hyppo(self.random_state, reps, rows)
        else:
            entropy = _entropy(self.random_state, "random_state")
        blocks = None if self.perm_blocks is None else Blocks(self.perm_blocks, rows)

        def drawn(start: int, stop: int) -> ArrayLike:
            generator = np.random.default_rng([entropy, start])
            if blocks:
                return blocks.orders(generator, stop - start)
            # NumPy shuffles fastest at its own integer width.
            unshuffled = np.tile(np.arange(rows), (stop - start, 1))
            return generator.permuted(unshuffled, axis=1, out=unshuffled)

        return reps, drawn


def identity(rows: int) -> Orders:
    """Return the one order that moves nothing."""
    return np.arange(rows, dtype=np.uint32)[None]


def _entropy(seed: Seed, argument: str) -> int:
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(2**63, dtype=np.int64))
    if seed is None or isinstance(seed, np.random.Generator):
        return int(np.random.default_rng(seed).integers(2**63))
    return whole_number(seed, argument, 0)


def _as_hyppo(state: int | np.random.RandomState, reps: int, rows: int) -> Source:
    """Give each order a seed of its own, so that a script from hyppo keeps its p-values."""
    if not isinstance(state, np.random.RandomState):
        if (number := whole_number(state, "random_state", 0)) >= 2**32:
            raise InputError(f"random_state must be below 2**32, not {number}; seed has no limit")
        state = np.random.RandomState(number)
    seeds = state.randint(2**31 - 1, size=reps)

    def drawn(start: int, stop: int) -> ArrayLike:
        stream, orders = np.random.RandomState(0), []
        for seed in seeds[start:stop].tolist():
            stream.seed(seed)
            orders.append(stream.permutation(rows))
        return orders

    return drawn


def _checked(permutations: ArrayLike, rows: int) -> Orders:
    given = np.atleast_2d(as_doubles(permutations, "permutations"))
    if given.shape[1:] != (rows,) or not given.size or (np.sort(given) != np.arange(rows)).any():
        raise InputError(f"each row of permutations must hold 0 to {rows - 1} once")
    return given.astype(np.uint32)
