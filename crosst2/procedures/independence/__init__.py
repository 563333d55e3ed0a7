"""Six tests of independence."""

from crosst2.oracle import independence
from crosst2.procedures.common.budget import Interval
from crosst2.procedures.common.conditioning import worst_condition
from crosst2.procedures.common.procedure import Procedure
from crosst2.procedures.common.tail_budget import NOT_NEGATIVE, PAST_LIMIT
from crosst2.procedures.independence import suites
from crosst2.procedures.independence.budget import FIELDS, IndependenceDesign
from crosst2.procedures.independence.lookalikes import lookalikes

LIMITS = {
    "hhg": NOT_NEGATIVE,
    **dict.fromkeys(("cca", "rv"), Interval(-PAST_LIMIT, 1 + PAST_LIMIT)),
}
PROCEDURES = tuple(
    Procedure(
        name,
        title,
        ("x", "y"),
        FIELDS,
        getattr(independence, name),
        IndependenceDesign(name).budget,
        suites.draw,
        suites.easy,
        "joint",
        options=("permutations", "bias", "auto") if name in suites.CENTRED else ("permutations",),
        lookalikes=tuple(lookalikes(name)),
        limits={"statistic": LIMITS.get(name, Interval(-1 - PAST_LIMIT, 1 + PAST_LIMIT))},
        condition=worst_condition if name == "cca" else None,
    )
    for name, title in suites.TITLES.items()
)
SUITES = {"published": suites.published, "stress": suites.stress}
