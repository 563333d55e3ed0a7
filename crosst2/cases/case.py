"""One input for one procedure."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from crosst2.cases.procedure import Inputs


@dataclass(frozen=True)
class Case:
    """One input for one procedure.

    Attributes
    ----------
    id
        Unique in a run. Baselines are matched by it, so a built-in id never changes its inputs.
    procedure
        A procedure's id, such as ``hotelling-ind``.
    inputs
        The procedure's inputs, and any of its options, by name.
    axis, level
        The difficulty that the case grades, such as ``offset``, and how much of it there is.
    note
        Where the data come from, or what the case is for.
    printed
        Values recorded from a publication, as printed there, by label and field.

    Examples
    --------
    >>> Case("mine/1", "ttest-1samp", {"x": [1.0, 2.0, 4.0], "popmean": 0.0}).procedure
    'ttest-1samp'
    """

    id: str
    procedure: str
    inputs: Inputs
    axis: str | None = None
    level: float | None = None
    note: str = ""
    printed: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
