"""Easy inputs made to order, for a diagnosis to try a function on."""

import math
from typing import NamedTuple

import numpy as np

from crosst2.cases.draws import Draws
from crosst2.cases.regimes import Array, correlated


class Sketch(NamedTuple):
    """The shape of an easy input. `effect` is about the t statistic that it is to give."""

    rows: int
    other_rows: int
    columns: int
    effect: float

    def draws(self) -> Draws:
        """Return its own stream of random values."""
        return Draws(f"sketch/{tuple(self)}")

    def samples(self, columns: int, paired: bool = False) -> tuple[Array, Array, Array]:
        """Return x, y and a null mean: of order 1, and with unlike covariances."""
        draws, sizes = self.draws(), (self.rows, self.rows if paired else self.other_rows)
        x, y = (correlated(draws, rows, columns) for rows in sizes)
        x, y = x - x.mean(axis=0), (y - y.mean(axis=0)) * np.linspace(1.4, 0.8, columns)
        direction = (1 + 0.2 * draws.normal(columns)) * (-1.0) ** np.arange(columns)
        step = self.effect * direction / math.sqrt(columns)
        centre = 0.7 + 0.1 * draws.normal(columns)
        apart = step * math.sqrt(1 / sizes[0] + 2 / sizes[1])
        return x + centre, y + centre - apart, centre - step / math.sqrt(self.rows)


# Their p-values run from near 1 to about 1e-6, on both sides. The first two share a shape.
EASY = (
    Sketch(12, 17, 3, 2.2),
    Sketch(12, 17, 3, -3.4),
    Sketch(25, 14, 2, -4.6),
    Sketch(8, 11, 2, 0.9),
    Sketch(40, 57, 4, 5.6),
    Sketch(20, 20, 3, -1.6),
    Sketch(35, 22, 5, 3.1),
    Sketch(45, 45, 2, -5.3),
)
# On each side, two whose p-value is below every double.
FAR = tuple(Sketch(150, 160, 2, effect) for effect in (3e4, 1e5, -3e4, -1e5))
