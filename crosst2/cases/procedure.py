"""The declaration of a procedure: all that the harness knows about a statistical method."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from crosst2.cases.draws import Draws

if TYPE_CHECKING:
    from crosst2.cases.tail_budget import Tail

Inputs = Mapping[str, Any]
"""Named inputs of one call: floats, texts, and float64 arrays of one or two dimensions."""

Values = Mapping[str, float]
"""Named output fields of one call."""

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

    def holds(self, value: float) -> bool:
        """Say whether `value` lies in the range; NaN never does."""
        return self.low <= value <= self.high


@dataclass(frozen=True)
class Budget:
    """What rounding alone can do to each field on one input.

    A field without a range must be exact. `terms` holds the named ingredients, such as a
    condition number, for the report.
    """

    ranges: Mapping[str, Interval]
    terms: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Lookalike:
    """What one known mistake would return on one input.

    A result matches when its wrong fields all lie in `ranges`. `explains_failure` says that the
    mistake would also end in an error or NaN on this input. `typical` is set where the ranges are
    only an envelope of noise: it is the usual relative error, and among such envelopes the one
    nearest to the error seen is named.
    """

    cause: str
    detail: str
    ranges: Mapping[str, Interval] = field(default_factory=dict)
    explains_failure: bool = False
    typical: float | None = None

    @property
    def is_point(self) -> bool:
        """Whether it predicts a value, give or take rounding, rather than allowing many."""
        return self.cause in ("statistic-scaling", "different-definition", "rank-truncation")


def _no_lookalikes(inputs: Inputs, exact: Values, budget: Budget) -> Iterable[Lookalike]:
    return ()


@dataclass(frozen=True)
class Procedure:
    """A statistical method as the harness runs and judges it.

    Attributes
    ----------
    id
        Such as ``hotelling-ind``. A reference implements it as the function ``hotelling_ind``.
    inputs
        Passed to an implementation by position, in this order.
    fields
        The outputs. An implementation may return any of them.
    oracle
        Takes the inputs and options by keyword and returns the nearest double of each field.
        It raises `NoAnswerError` where none exists, and `InputError` for malformed input.
    budget
        From the inputs and the exact values alone.
    draw
        Returns one random, often hard, input for ``crosst2 hunt``.
    options
        Passed by keyword, and only by cases that set them. An implementation that has no such
        keyword is not run on those cases.
    tail
        The null distribution, if the p-value comes from one.
    lookalikes
        Known mistakes, most specific first. Called only to explain a result that is wrong.
    probabilities
        Fields that are tail probabilities, and so may suffer from ``1 - cdf`` or underflow.
    """

    id: str
    title: str
    inputs: tuple[str, ...]
    fields: tuple[str, ...]
    oracle: Callable[..., Values]
    budget: Callable[[Inputs, Values], Budget]
    draw: Callable[[Draws], Inputs]
    options: tuple[str, ...] = ()
    tail: "Tail | None" = None
    lookalikes: Callable[[Inputs, Values, Budget], Iterable[Lookalike]] = _no_lookalikes
    probabilities: tuple[str, ...] = ("pvalue",)
