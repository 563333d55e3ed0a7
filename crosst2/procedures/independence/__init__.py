"""Six tests of independence."""

from crosst2.oracle import independence
from crosst2.procedures.common.procedure import Procedure
from crosst2.procedures.independence import suites
from crosst2.procedures.independence.budget import FIELDS, IndependenceDesign

PROCEDURES = tuple(
    Procedure(
        name,
        title,
        ("x", "y"),
        FIELDS,
        getattr(independence, name),
        IndependenceDesign(name).budget,
        suites.draw,
        options=("permutations", "bias", "auto") if name in suites.CENTRED else ("permutations",),
        lookalikes=IndependenceDesign(name).lookalikes,
    )
    for name, title in suites.TITLES.items()
)
SUITES = {"published": suites.published, "stress": suites.stress}
