"""Pairs of samples that are hard in one way each, by degrees. Every family of tests shares them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crosst2.cases.case import Case, Inputs
from crosst2.cases.draws import Draws

Array = NDArray[np.float64]

ROWS = (24, 31)
# Half a standard deviation on each column gives p-values near the usual thresholds.
EFFECT = 0.5


class Regime(NamedTuple):
    """Two samples, and a null mean that the first misses by as much as it misses the second."""

    axis: str
    label: str
    level: float | None
    x: Array
    y: Array
    popmean: Array

    def case(self, procedure: str, inputs: Inputs, variant: str = "") -> Case:
        """Return the stress case of `procedure` on these data."""
        name = f"stress/{self.axis}/{self.label}/{procedure}{variant and '/'}{variant}"
        return Case(name, procedure, inputs, self.axis, self.level)


def correlated(draws: Draws, rows: int, columns: int) -> Array:
    """Return rows of mildly correlated columns."""
    return draws.normal(rows, columns) + 0.5 * draws.normal(rows, 1)


def regimes(columns: int) -> Iterator[Regime]:
    """Yield every regime for data of `columns` columns; one column has no collinearity."""

    def plain(axis: str, label: str, rows: tuple[int, int] = ROWS, width: int = columns) -> Regime:
        draws = Draws(f"{axis}/{label}/{columns}")
        x, y = (correlated(draws, count, width) for count in rows)
        effect = EFFECT * float(np.sqrt(min(1.0, ROWS[0] / min(rows))))
        level = None if label == "singular" else float(label)
        return Regime(axis, label, level, x, 1.25 * y + effect, np.full(width, effect))

    def mapped(base: Regime, factor: Array | float = 1.0, offset: float = 0.0) -> Regime:
        x, y, popmean = (values * factor + offset for values in base[3:])
        return base._replace(x=x, y=y, popmean=popmean)

    for label in ("1e0", "1e2", "1e4", "1e6", "1e8", "1e10", "1e12"):
        yield mapped(plain("offset", label), offset=float(label))
    for label in ("1e-300", "1e-170", "1e-100", "1e100", "1e160", "1e300"):
        yield mapped(plain("scale", label), float(label))
    for label in ("1e-2", "1e-1", "1e0", "2e0", "4e0", "1e1", "1e3", "1e6", "1e9", "1e13"):
        yield _separated(plain("tail", label))
    for label in ("1e3", "1e4", "1e5"):
        yield plain("many-rows", label, (int(float(label)),) * 2)
    for ratio in (3, 30, 300):
        yield plain("unequal-groups", str(ratio), (columns + 3, ratio * (columns + 3)))
    for rows in sorted({1, 2, columns, columns + 1, columns + 2}):
        yield plain("few-rows", str(rows), (rows, rows))
    if columns == 1:
        return
    for label in ("1e2", "1e4", "1e6", "1e9", "1e12"):
        factors = np.ones(columns)
        factors[-1] = 1 / float(label)
        yield mapped(plain("units", label), factors)
    for label in ("1e1", "1e2", "1e3", "1e4", "1e5", "1e6", "1e7", "1e9", "singular"):
        yield _collinear(plain("collinearity", label))
    for width in (8, 16, 32):
        yield plain("many-columns", str(width), (2 * width + 9, 2 * width + 14), width)


def close_pairs(columns: int) -> Iterator[Regime]:
    """Yield paired samples whose differences are `level` times smaller than their spread."""
    for label in ("1e2", "1e4", "1e6", "1e8"):
        draws, level = Draws(f"close-pairs/{label}/{columns}"), float(label)
        x, step = (correlated(draws, ROWS[0], columns) for _ in "xy")
        y = x + (step + EFFECT) / level
        yield Regime("close-pairs", label, level, x, y, np.zeros(columns))


def hard_samples(draws: Draws, columns: int, paired: bool = False) -> tuple[Array, Array, Array]:
    """Return x, y and a null mean with a random mixture of difficulties, for `crosst2 hunt`."""
    rows = [columns + draws.integer(2, draws.choice((6, 20, 80))) for _ in "xy"]
    x, y = (correlated(draws, count, columns) for count in (rows[0], rows[0 if paired else 1]))
    popmean = np.full(columns, draws.choice((0.0, EFFECT, EFFECT, 3.0, draws.power_of_ten(1, 4))))
    base = Regime("", "", draws.power_of_ten(1, 6), x, y + popmean, popmean)
    if columns > 2 and draws.integer(0, 3) == 0:
        base = _collinear(base)
    offset = draws.choice((0.0, 0.0, draws.power_of_ten(1, 10)))
    factors = np.full(columns, draws.choice((1.0,) * 7 + (draws.power_of_ten(-200, 200),)))
    factors[-1] *= draws.choice((1.0, 1.0, draws.power_of_ten(-10, 0)))
    x, y, popmean = ((values + offset) * factors for values in base[3:])
    return x, y, popmean


def _separated(base: Regime) -> Regime:
    """Put the sample means `level` standard deviations apart, whatever was drawn."""
    assert base.level is not None
    x, y = (values - np.cumsum(values, axis=0)[-1] / len(values) for values in (base.x, base.y))
    return base._replace(x=x, y=y + base.level, popmean=np.full(x.shape[1], base.level))


def _collinear(base: Regime) -> Regime:
    """Make the last column the sum of the first two, but for 1 / `level` of itself."""

    def bent(values: Array) -> Array:
        # On a coarse grid the sum is exact, so that the last level is truly singular.
        values = values.copy() if base.level else np.round(values * 1024) / 1024
        remnant = values[..., -1] / base.level if base.level else 0.0
        values[..., -1] = values[..., 0] + values[..., 1] + remnant
        return values

    return base._replace(x=bent(base.x), y=bent(base.y), popmean=bent(base.popmean))
