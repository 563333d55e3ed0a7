"""What the results of all tests share."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class SignificanceResult:
    """A test's outcome. It unpacks as ``statistic, pvalue``.

    `logpvalue` is the natural logarithm of p, which stays accurate where p underflows.
    """

    statistic: float
    pvalue: float
    logpvalue: float

    def __iter__(self) -> Iterator[float]:
        return iter((self.statistic, self.pvalue))
