"""The upper tails of F, t and chi-square by themselves."""

from collections.abc import Callable, Iterator
from functools import partial

from crosst2.cases.case import Case, Inputs, Values
from crosst2.cases.draws import Draws
from crosst2.cases.sketches import Sketch
from crosst2.oracle import tails
from crosst2.procedures.common.budget import Budget
from crosst2.procedures.common.procedure import Procedure
from crosst2.procedures.common.tail_budget import CHI2_TAIL, F_TAIL, T_UPPER_TAIL, Tail

NAMES = ("statistic", "df1", "df2")
# For each set of degrees of freedom, statistics from a tail near 1 down to one that underflows.
GRIDS: dict[str, dict[tuple[float, ...], tuple[float, ...]]] = {
    "f-tail": {
        (1, 1): (1e-4, 1, 1e3, 1e30, 1e300),
        (2, 97): (0.01, 1, 15, 50, 1e3, 1e7, 1e9),
        (3, 46.5): (0.03, 1, 5, 100, 1e4, 1e13, 1e16),
        (10, 1000): (0.25, 1, 3, 12, 60, 280, 500),
        (50, 1000000): (0.6, 1, 2, 4, 15, 30, 40),
        (2000, 2000): (0.9, 1, 1.2, 1.6, 3, 5.5, 7),
    },
    "t-tail": {
        (1,): (-30, 0.5, 1e3, 1e20, 1e200),
        (4.5,): (-4, 1e-3, 2, 100, 1e10, 1e65, 1e80),
        (198,): (-2.3, 0.1, 2, 10, 50, 400, 1000),
        (1000000,): (-2.3, 0.1, 2, 9, 20, 37, 45),
    },
    "chi2-tail": {
        (1,): (1e-4, 1, 10, 80, 500, 1380, 2000),
        (21,): (9, 21, 50, 130, 600, 1480, 2000),
        (5050,): (4800, 5050, 5400, 6000, 7500, 9500, 11000),
    },
}
KNOWN_FAULTS = (
    ("near-underflow", "f-tail", (69.94120006625464, 50, 1000)),
    ("huge-df2", "f-tail", (7.4355176814311355, 50, 10000000)),
    ("huge-statistic", "f-tail", (1e17, 4, 10)),
    ("large-statistic", "f-tail", (1e6, 4, 20)),
    ("log-past-underflow", "f-tail", (64331, 1, 89990)),
    ("near-zero", "t-tail", (-5e-9, 1)),
)


def _inputs(*numbers: float) -> dict[str, float]:
    return dict(zip(NAMES, map(float, numbers), strict=False))


def _cases() -> Iterator[Case]:
    for procedure, grid in GRIDS.items():
        for degrees, statistics in grid.items():
            for statistic in statistics:
                label = f"{statistic:g}-on-{'-'.join(map(str, degrees))}"
                inputs = _inputs(statistic, *degrees)
                yield Case(f"tails/tail/{label}/{procedure}", procedure, inputs, "tail")
    for name, procedure, numbers in KNOWN_FAULTS:
        name = f"tails/known-faults/{name}/{procedure}"
        yield Case(name, procedure, _inputs(*numbers), "known-faults")


def _budget(tail: Tail, inputs: Inputs, exact: Values) -> Budget:
    return Budget(tail.ranges(inputs, {**inputs, **exact}, {}))


def _draw(count: int, draws: Draws) -> Inputs:
    degrees = [draws.integer(1, int(draws.power_of_ten(1, top))) for top in (3, 6)]
    statistic = (1 + 9 * draws.uniform()) * draws.power_of_ten(-2, draws.choice((1, 3, 20)))
    return _inputs(statistic, *degrees[2 - count :])


def _easy(name: str, sketch: Sketch, options: Inputs) -> Inputs:
    t = sketch.effect * (1 + sketch.draws().uniform() / 10)
    return {
        "f-tail": _inputs(t * t / sketch.columns, sketch.columns, sketch.rows),
        "t-tail": _inputs(t, sketch.rows),
        "chi2-tail": _inputs(t * t, sketch.columns),
    }[name]


def _procedure(
    name: str, title: str, oracle: Callable[..., Values], tail: Tail, count: int
) -> Procedure:
    inputs, fields = NAMES[: count + 1], ("pvalue", "logpvalue")
    return Procedure(
        name,
        title,
        inputs,
        fields,
        oracle,
        partial(_budget, tail),
        partial(_draw, count),
        partial(_easy, name),
        tail=tail,
    )


PROCEDURES = (
    _procedure("f-tail", "Upper tail of F", tails.f_tail, F_TAIL, 2),
    _procedure("t-tail", "Upper tail of t", tails.t_tail, T_UPPER_TAIL, 1),
    _procedure("chi2-tail", "Upper tail of chi-square", tails.chi2_tail, CHI2_TAIL, 1),
)
SUITES = {"tails": _cases}
