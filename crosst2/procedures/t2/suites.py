"""The cases of the T² tests and Box's M."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from crosst2.cases.case import Case
from crosst2.cases.datasets import credit, iris, load
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import close_pairs, regimes

TWO_SAMPLE = ("hotelling-ind", "hotelling-yao", "hotelling-nvm", "hotelling-ky", "box-m")
SPECIES = ("setosa", "versicolor", "virginica")

# Recorded from the post "Hotelling's T² in Julia, Python, and R" (Data & The World), as printed.
BLOG_DIGITS = {
    "r/textbook": {"statistic": "15.8266009919182", "pvalue": "1.12597832539986e-06"},
    "julia/textbook": {"statistic": "15.826600991918198", "pvalue": "1.1259783254669031e-6"},
    "python/textbook": {"statistic": "15.82660099191812", "pvalue": "1.1259783253558808e-06"},
}


def blog() -> Iterator[Case]:
    """Yield the blog's case, and those that it left out because their p-values came out as 0."""
    sepals = {"x": iris("versicolor")[:, :2], "y": iris("virginica")[:, :2]}
    note = f"Versicolor against virginica, on the sepals. {credit('iris')}"
    yield Case("blog/iris-sepal", "hotelling-ind", sepals, note=note, printed=BLOG_DIGITS)
    for first, second in combinations(SPECIES, 2):
        inputs = {"x": iris(first), "y": iris(second)}
        note = f"All four columns. {credit('iris')}"
        yield Case(f"blog/iris-{first}-{second}", "hotelling-ind", inputs, note=note)


def published() -> Iterator[Case]:
    """Yield every test on real data."""
    cars = "mpg disp hp wt qsec"
    economy = load("longley", "GNP.deflator GNP Unemployed Armed.Forces Population Employed")
    pairs = {
        "iris": (iris("versicolor"), iris("virginica")),
        "mtcars": (load("mtcars", cars, am="0"), load("mtcars", cars, am="1")),
        "longley": (economy[0::2], economy[1::2]),
    }
    for name, (x, y) in pairs.items():
        tests = dict.fromkeys(TWO_SAMPLE, {"x": x, "y": y})  # noqa: RUF024 - never changed
        tests["hotelling-1samp"] = {"x": x, "popmean": y[0]}
        if len(x) == len(y):
            tests["hotelling-rel"] = {"x": x, "y": y}
        for procedure, inputs in tests.items():
            yield Case(f"published/{name}/{procedure}", procedure, inputs, note=credit(name))


def stress() -> Iterator[Case]:
    """Yield every test in every regime, then the inputs on which public libraries fail."""
    for regime in regimes(3):
        x, y = regime.x, regime.y
        for procedure in TWO_SAMPLE:
            # Moving a mean leaves Box's M as it is; its tail is graded by spread, below.
            if (procedure, regime.axis) != ("box-m", "tail"):
                yield regime.case(procedure, {"x": x, "y": y})
        yield regime.case("hotelling-1samp", {"x": x, "popmean": regime.popmean})
        yield regime.case("hotelling-rel", {"x": x, "y": y[: len(x)]})
    for regime in close_pairs(3):
        yield regime.case("hotelling-rel", {"x": regime.x, "y": regime.y})
    draws = Draws("box-m")
    for label in ("1e0", "2e0", "1e1", "1e3", "1e6"):
        inputs = {"x": draws.normal(24, 3), "y": draws.normal(31, 3) * float(label)}
        yield Case(f"stress/tail/{label}/box-m", "box-m", inputs, "tail", float(label))

    tiny = np.array([[1, 2e-9], [2, 1e-9], [3, 5e-9], [4, 3e-9], [6, 4e-9]])
    three = np.array([[6.0, 9], [10, 6], [8, 3]])
    wide = {"x": draws.normal(5, 12), "y": draws.normal(5, 12)}
    spreads = {"x": draws.normal(1000, 2), "y": 3 * draws.normal(1000, 2)}
    for name, procedure, inputs in (
        ("tiny-column", "hotelling-1samp", {"x": tiny, "popmean": np.zeros(2)}),
        ("three-rows", "hotelling-1samp", {"x": three, "popmean": np.array([9.0, 5])}),
        ("more-columns-than-rows", "hotelling-ind", wide),
        ("threefold-spread", "box-m", spreads),
    ):
        yield Case(f"stress/known-faults/{name}/{procedure}", procedure, inputs, "known-faults")
