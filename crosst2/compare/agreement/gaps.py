"""Whether the gap between two numbers is rounding, element by element."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from crosst2.compare.agreement.layout import Mask, Places, Vector
from crosst2.compare.agreement.noise import Observation

# A gap within this multiple of the two noises is rounding. benchmarks/agreement measures sound
# pairs far below it, and faulty ones far above.
MULTIPLE = 32.0
# A side's noise counts up to this multiple of the other's, so it cannot hide behind its own.
MOST_UNEVEN = 32.0
# Every number has this noise, in ULPs: the last roundings need not show on a dozen copies.
LEAST_NOISE = 2.0
# A number that does not move at all, such as a statistic of ranks, still went through roundings
# that no copy changes. A tail that came from exp(y) multiplies them by |y|.
UNMEASURED_NOISE = 16.0
# Roughness counts as noise up to so many ULPs. More may be a function with many small steps.
MOST_ROUGHNESS = 1024.0
# A number within this multiple of its noise may as well be zero.
ZERO_MULTIPLE = 4.0
EPSILON = 2.0**-52


class Numbers(NamedTuple):
    """Some numbers of an `Observation`, with what it knows of them."""

    values: Vector
    noise: Vector
    roughness: Vector
    landing: Vector
    whole: Mask
    erratic: Mask

    @classmethod
    def of(cls, seen: Observation, places: Places) -> "Numbers":
        """Pick the numbers at `places`."""
        known = seen.numbers, seen.noise, seen.roughness, seen.landing, seen.layout.whole
        return cls(*(each[places] for each in (*known, seen.erratic)))  # type: ignore[arg-type]

    def at(self, chosen: Mask | slice) -> "Numbers":
        """Pick some of them."""
        return Numbers(*(each[chosen] for each in self))  # type: ignore[arg-type]

    @property
    def unrest(self) -> Vector:
        """The noise or the roughness, whichever is larger."""
        return np.maximum(self.noise, self.roughness)


class Gaps:
    """Holds numbers to those of a reference. `scale` is the size of what they were computed from.

    Attributes
    ----------
    noises, tolerance
        The two sides' noises as they count, and the largest gap that is rounding.
    same
        The same bits, or both missing.
    near, zero, jumps, enough_digits
        The ways to agree: within the tolerance; both zero within their noise; each lands where the
        other does on a copy; or in the digits that were asked for.
    no_digits
        They agree, but would have done so with another first digit.
    """

    def __init__(
        self, reference: Numbers, held: Numbers, scale: Vector | float, digits: float | None = None
    ) -> None:
        self.reference, self.held = reference, held
        one, other = reference.values, held.values
        self.gap = np.abs(other - one)
        self.size = np.maximum(np.abs(one), np.abs(other))
        self.ulp = np.spacing(np.minimum(np.abs(one), np.abs(other)))
        self.still = (reference.noise == 0) & (held.noise == 0)
        exponent = np.abs(np.log(np.where(self.size > 0, self.size, 1)))
        least = np.where(self.still, np.maximum(UNMEASURED_NOISE, exponent), LEAST_NOISE) * self.ulp
        self.noises = self._counted(reference, least), self._counted(held, least)
        quiet, noisy = np.minimum(*self.noises), np.maximum(*self.noises)
        counts = reference.whole & held.whole
        self.tolerance = ~counts * MULTIPLE * (quiet + np.minimum(noisy, MOST_UNEVEN * quiet))

        self.same = (one.view(np.int64) == other.view(np.int64)) | (np.isnan(one) & np.isnan(other))
        self.near = self.gap <= self.tolerance
        is_tiny = ~counts & (self.size <= MULTIPLE * MOST_UNEVEN * EPSILON * scale)
        self.zero = is_tiny & _may_be_zero(reference) & _may_be_zero(held)
        self.jumps = self._lands_on(reference, other) & self._lands_on(held, one)
        allowed = -1.0 if digits is None else 10.0**-digits
        self.enough_digits = ~counts & (self.gap < allowed * np.abs(one))
        self.agree = self.same | self.near | self.zero | self.jumps | self.enough_digits
        self.no_digits = (
            self.agree & ~self.zero & (10 * self.tolerance > self.size) & (self.size > 0)
        )
        self.ratio = self.gap / (quiet + noisy)

    @cached_property
    def badness(self) -> Vector:
        """A key that is greatest for the worst element: by verdict, and then by ULPs.

        Among those that agree, one that is nothing but noise comes last, as its ULPs mean nothing.
        """
        ulps = np.log2(2 + np.nan_to_num(self.gap / self.ulp, nan=1e300, posinf=1e300))
        agreeing = np.where(self.zero, 0.75, ulps)
        return np.where(self.same, self.no_digits / 2, np.where(self.agree, agreeing, ulps + 2048))

    def _counted(self, side: Numbers, least: Vector) -> Vector:
        roughness = np.minimum(side.roughness, MOST_ROUGHNESS * self.ulp)
        return np.maximum(np.maximum(side.noise, roughness), least)

    def _lands_on(self, side: Numbers, target: Vector) -> Mask:
        slack: Vector = np.maximum(
            self.tolerance, MULTIPLE * LEAST_NOISE * np.spacing(np.abs(target))
        )
        return np.abs(side.landing - target) <= slack


def _may_be_zero(side: Numbers) -> Mask:
    return np.abs(side.values) <= ZERO_MULTIPLE * side.unrest
