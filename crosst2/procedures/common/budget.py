"""Ranges of values: what rounding may give."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

UNIT_ROUNDOFF = 2.0**-53


class Interval(NamedTuple):
    """The closed range of doubles from `low` to `high`."""

    low: float
    high: float

    @classmethod
    def around(cls, value: float, relative: float = 0.0, absolute: float = 0.0) -> "Interval":
        """Return the values within `relative` times its size, plus `absolute`, of `value`."""
        if abs(value) == float("inf"):
            return cls(value, value)
        radius = (abs(value) * relative if value else 0.0) + absolute
        return cls(value - radius, value + radius)

    @property
    def width(self) -> float:
        """The distance between its ends."""
        return self.high - self.low

    @property
    def middle(self) -> float:
        """The value halfway between its ends."""
        return self.low if self.low == self.high else self.low / 2 + self.high / 2

    def widened(self, slack: float) -> "Interval":
        """Return the range with `slack` more at each end."""
        return Interval(self.low - slack, self.high + slack)

    def holds(self, value: float) -> bool:
        """Say whether `value` lies in the range; NaN never does."""
        return self.low <= value <= self.high

    def hull(self, other: "Interval") -> "Interval":
        """Return the least range that holds both."""
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def within(self, limits: "Interval") -> "Interval":
        """Return the part of the range that lies in `limits`."""
        return Interval(max(self.low, limits.low), min(self.high, limits.high))


@dataclass(frozen=True)
class Budget:
    """What rounding alone can do to each field on one input.

    A field without a range must be exact. `terms` holds the named ingredients, such as a
    condition number, for the report.
    """

    ranges: Mapping[str, Interval]
    terms: Mapping[str, float] = field(default_factory=dict)
