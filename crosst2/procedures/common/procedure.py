"""The declaration of a procedure: all that the harness knows about a statistical method."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from crosst2.cases.case import Inputs, Values
from crosst2.cases.draws import Draws
from crosst2.procedures.common.budget import Budget, Interval, Lookalike
from crosst2.procedures.common.tail_budget import ANYTHING, NOT_NEGATIVE, Tail

COMMON_LIMITS = {
    **dict.fromkeys(("t2", "df1", "df2"), NOT_NEGATIVE),
    "logpvalue": Interval(-math.inf, 0.0),
}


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
    limits
        What a statistic can be at all. Those of probabilities, T² and degrees of freedom are known.
    condition
        The condition number of the matrix that it inverts, in the units given.
    """

    id: str
    title: str
    inputs: tuple[str, ...]
    fields: tuple[str, ...]
    oracle: Callable[..., Values]
    budget: Callable[[Inputs, Values], Budget]
    draw: Callable[[Draws], Inputs]
    options: tuple[str, ...] = ()
    tail: Tail | None = None
    lookalikes: Callable[[Inputs, Values, Budget], Iterable[Lookalike]] = _no_lookalikes
    probabilities: tuple[str, ...] = ("pvalue",)
    limits: Mapping[str, Interval] = field(default_factory=dict)
    condition: Callable[[Inputs], float] | None = None

    def possible(self, name: str) -> Interval:
        """Return the values that a field can take on any input."""
        if name in self.probabilities:
            return Interval(0.0, 1.0)
        return self.limits.get(name) or COMMON_LIMITS.get(name, ANYTHING)
