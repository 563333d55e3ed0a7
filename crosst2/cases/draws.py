"""Random inputs that are the same on every machine.

NumPy promises a stable stream only for raw bits, and `exp`, `log`, `**` and BLAS differ in their
last bit between machines. So cases are built from raw bits with +, −, ×, ÷ and square roots alone.
"""

import hashlib
import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Item = TypeVar("Item")

# A sum of this many uniforms is bell-shaped enough for data, and cannot overflow 64 bits.
_TERMS = 6


class Draws:
    """A stream of random values, fixed by a seed of any text or number."""

    def __init__(self, seed: str | int) -> None:
        digest = hashlib.sha256(str(seed).encode()).digest()
        self._bits = np.random.PCG64(int.from_bytes(digest[:16], "big"))

    def uniform(self) -> float:
        """Return a double from 0 up to 1."""
        return (int(self._bits.random_raw()) >> 11) * 2.0**-53

    def integer(self, low: int, high: int) -> int:
        """Return an integer from `low` to `high`, both included."""
        return low + int(self._bits.random_raw()) % (high - low + 1)

    def choice(self, items: Sequence[Item]) -> Item:
        """Return one of `items`."""
        return items[self.integer(0, len(items) - 1)]

    def power_of_ten(self, low: int, high: int) -> float:
        """Return the double nearest to 10**k, for an integer k from `low` to `high`."""
        return float(f"1e{self.integer(low, high)}")

    def normal(self, *shape: int) -> NDArray[np.float64]:
        """Return roughly normal values with mean 0 and variance 1."""
        signed = self._bits.random_raw((_TERMS, *shape)).view(np.int64) >> 3
        values: NDArray[np.float64] = signed.sum(axis=0) * (2.0**-61 * math.sqrt(12 / _TERMS))
        return values

    def permutation(self, size: int) -> NDArray[np.intp]:
        """Return a random order of 0 to `size` − 1."""
        return np.argsort(self._bits.random_raw(size), kind="stable")
