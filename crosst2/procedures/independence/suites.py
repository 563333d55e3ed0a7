"""The cases of the independence tests."""

from collections.abc import Iterator

import numpy as np

from crosst2.cases.case import Case, Inputs
from crosst2.cases.datasets import credit, iris
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import Array
from crosst2.cases.sketches import Sketch

TITLES = {
    "mgc": "Multiscale graph correlation",
    "dcorr": "Distance correlation",
    "hsic": "Hilbert-Schmidt independence criterion",
    "hhg": "Heller-Heller-Gorfine test",
    "cca": "First canonical correlation",
    "rv": "RV coefficient",
}
CENTRED = ("dcorr", "hsic")
# The oracle evaluates each permutation in full, so cases stay small.
ROWS, PERMUTATIONS = 14, 24
# hyppo takes the chi-square shortcut only above 20 rows, and else permutes at random.
AUTO_ROWS = 21


def draw(draws: Draws) -> Inputs:
    """Return a random input for `crosst2 hunt`."""
    x, y = _related(draws, draws.integer(6, 16), draws.integer(2, 3))
    offset = draws.choice((0.0, draws.power_of_ten(1, 9)))
    return {"x": x + offset, "y": y * draws.choice((1.0, draws.power_of_ten(-6, 6)))}


def easy(sketch: Sketch, options: Inputs) -> Inputs:
    """Return an easy input, with permutations of its own if some are given."""
    draws, rows = sketch.draws(), AUTO_ROWS if options.get("auto") else min(sketch.rows, ROWS)
    x, y = _related(draws, rows, min(sketch.columns, 3))
    inputs = {**options, "x": x, "y": y + x * abs(sketch.effect) / 8}
    if "permutations" in options:
        inputs["permutations"] = np.array([draws.permutation(rows) for _ in range(12)])
    return inputs


def published() -> Iterator[Case]:
    """Yield setosa's sepals against its petals: as measured, and in whole millimetres."""
    flowers, note = iris("setosa"), f"Sepals against petals. {credit('iris')}"
    for name, values in ("iris-setosa", flowers), ("iris-setosa-mm", np.round(10 * flowers)):
        for procedure in TITLES:
            inputs = {"x": values[:, :2], "y": values[:, 2:]}
            variants: dict[str, Inputs] = {"": {}}
            if procedure in CENTRED:
                variants |= {"/biased": {"bias": 1}, "/chi-square": {"auto": 1}}
            for suffix, options in variants.items():
                case = f"published/{name}/{procedure}{suffix}"
                yield Case(case, procedure, {**inputs, **options}, note=note)


def stress() -> Iterator[Case]:
    """Yield each regime for the statistic alone, and some again with given permutations."""
    for axis, label, x, y in _regimes():
        draws = Draws(f"permutations/{axis}/{label}")
        orders = np.array([draws.permutation(len(x)) for _ in range(PERMUTATIONS)])
        level = float(label) if label[0].isdigit() else None
        for procedure in TITLES:
            name = f"stress/{axis}/{label}/{procedure}"
            yield Case(name, procedure, {"x": x, "y": y}, axis, level)
            if axis in ("ties", "few-rows", "shape"):
                inputs = {"x": x, "y": y, "permutations": orders}
                yield Case(f"{name}/permuted", procedure, inputs, axis, level)


def _related(draws: Draws, rows: int = ROWS, columns: int = 2) -> tuple[Array, Array]:
    x = draws.normal(rows, columns)
    return x, 0.5 * x * x + 0.5 * x + draws.normal(rows, columns)


def _regimes() -> Iterator[tuple[str, str, Array, Array]]:
    draws = Draws("independence")
    for label in ("1e0", "1e3", "1e6", "1e9"):
        x, y = _related(draws)
        yield "offset", label, x + float(label), y + float(label)
    for label in ("1e-170", "1e-20", "1e160"):
        x, y = _related(draws)
        yield "scale", label, x * float(label), y * float(label)
    for label in ("1e3", "1e9"):
        x, y = _related(draws)
        yield "units", label, x * [1, 1 / float(label)], y
    for label in ("1e2", "1e5", "singular"):
        x, y = _related(draws)
        x[:, 1] = 2 * x[:, 0] + (0 if label == "singular" else x[:, 1] / float(label))
        yield "collinearity", label, x, y
    for rows in (5, 7):
        yield "few-rows", str(rows), *_related(draws, rows)
    yield "many-columns", "8", *_related(draws, 20, 8)
    x, y = _related(draws)
    yield "ties", "integers", np.round(x), np.round(y)
    yield "shape", "independent", x, draws.normal(ROWS, 3)
    line = draws.normal(20, 1)
    yield "shape", "parabola", line, line * line + 0.05 * draws.normal(20, 1)
