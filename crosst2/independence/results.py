"""What the independence tests return: hyppo's tuples, with more beside them."""

import math
from functools import cached_property
from typing import Any, NamedTuple, Self

from crosst2.stats.inputs import Matrix


class _Beside:
    """Attributes that are no members of the tuple, so that it unpacks as hyppo's does."""

    statistic: float
    pvalue: float
    null_dist: Matrix | None = None

    @property
    def stat(self) -> float:
        """hyppo's name for the statistic."""
        return self.statistic

    @cached_property
    def logpvalue(self) -> float:
        """The natural logarithm of p, which stays accurate where p underflows."""
        return math.log(self.pvalue) if self.pvalue else -math.inf

    def _with(self, **attributes: object) -> Self:
        vars(self).update(attributes)
        return self


class _Pair(NamedTuple):
    statistic: float
    pvalue: float


class _Triple(NamedTuple):
    statistic: float
    pvalue: float
    mgc_dict: dict[str, Any]


class IndependenceResult(_Pair, _Beside):
    """A statistic and its p-value.

    `null_dist` holds the statistic of each permutation, or is None if p comes from chi-square.
    """


class MGCResult(_Triple, _Beside):
    """As `IndependenceResult`, and a dict of "mgc_map", "opt_scale" and "null_dist".

    The map holds the local correlation at each scale (k, l) of x's and y's neighbourhoods, and the
    optimal scale is the (k, l), counted from 1, that gave the statistic.
    """
