"""Easy inputs of a procedure, on which any version of it works and its fields can be told apart."""

from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from crosst2.cases.case import Case, Inputs, Values
from crosst2.cases.draws import Draws
from crosst2.errors import InputError, PrecisionError
from crosst2.procedures import registry
from crosst2.procedures.common.procedure import Procedure

SAMPLES, MOST_DRAWS = 4, 400
MODERATE_CHANCES = (1e-3, 0.4)
FEWEST_ROWS, USUAL_SIZES = 10, (0.01, 1000.0)
WIDEST_BUDGET = 1e-9


class Sample(NamedTuple):
    """An easy input, and its exact answer."""

    inputs: Inputs
    exact: Values


@cache
def samples(name: str) -> list[Sample]:
    """Return the first few easy ones among the random inputs of the procedure `name`."""
    procedure = registry.procedure(name)
    drawn = (procedure.draw(Draws(f"recognition/{index}")) for index in range(MOST_DRAWS))
    return list(islice(filter(None, (_if_easy(procedure, each) for each in drawn)), SAMPLES))


def _if_easy(procedure: Procedure, drawn: Inputs) -> Sample | None:
    plain = {name: drawn[name] for name in procedure.inputs}
    inputs = Case("", procedure.id, plain).conformed(procedure).inputs
    if not all(_is_usual(np.asarray(value)) for value in inputs.values()):
        return None
    try:
        exact = procedure.oracle(**inputs)
    except (InputError, PrecisionError):
        return None
    chances = [exact[name] for name in procedure.probabilities if name in exact]
    if chances and not MODERATE_CHANCES[0] < min(chances) < MODERATE_CHANCES[1]:
        return None
    with np.errstate(all="ignore"):
        spans = procedure.budget(inputs, exact).ranges
    widths = ((span.high - span.low, exact[name]) for name, span in spans.items() if name in exact)
    is_tight = all(width < WIDEST_BUDGET * abs(value) for width, value in widths)
    return Sample(inputs, exact) if is_tight else None


def _is_usual(value: np.ndarray) -> bool:
    if value.ndim == 0:
        return bool(abs(value) < USUAL_SIZES[1])
    is_table = value.ndim == 2 and value.shape[0] != value.shape[1]
    if is_table and len(value) < FEWEST_ROWS:
        return False
    sizes = np.abs(value).max(axis=0)
    return bool(np.all((sizes < USUAL_SIZES[1]) & ((sizes > USUAL_SIZES[0]) | (sizes == 0))))
