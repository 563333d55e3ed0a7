from decimal import Decimal
from pathlib import Path

import mpmath
import numpy as np
import pytest
import scipy
from flint import ctx

from crosst2 import errors
from crosst2.oracle import hotelling
from crosst2.procedures import registry
from tests.helpers.answers import KNOWN, KNOWN_IDS, ROOT, assert_fields, known_inputs

# These tables are not part of the project. Their answers are recorded from HypothesisTests.jl's
# tests and, for the last, from Johnson and Wichern.
PUBLISHED = ROOT.parent / "shared" / "published"


@pytest.mark.parametrize("case", KNOWN, ids=KNOWN_IDS)
def test_known_answers(case):
    for procedure, exact in case["exact"].items():
        assert_fields(registry.procedure(procedure).oracle(**known_inputs(case, procedure)), exact)


@pytest.mark.parametrize("case", KNOWN[3:], ids=KNOWN_IDS[3:])
def test_agrees_with_mpmath(case):
    with mpmath.workdps(150):
        x, y = mpmath.matrix(case["x"]), mpmath.matrix(case["y"])
        means = [mpmath.ones(1, m.rows) * m / m.rows for m in (x, y)]
        dx, dy = (m - mpmath.ones(m.rows, 1) * mean for m, mean in zip((x, y), means, strict=True))
        n, p, gap = x.rows + y.rows, x.cols, (means[0] - means[1]).T
        t2 = (
            (gap.T * mpmath.lu_solve(dx.T * dx + dy.T * dy, gap))[0] * x.rows * y.rows / n * (n - 2)
        )
        pvalue = mpmath.betainc((n - p - 1) / 2, p / 2, 0, (n - 2) / (n - 2 + t2), regularized=True)
        exact = {"t2": float(t2), "pvalue": float(pvalue), "logpvalue": float(mpmath.log(pvalue))}
    assert_fields(hotelling.hotelling_ind(case["x"], case["y"]), exact)


def test_nist_certified_value():
    file = Path(scipy.__file__).parent / "stats/tests/data/nist_anova/AtmWtAg.dat"
    rows = [line.split() for line in file.read_text().splitlines()[60:] if line.strip()]

    def t2(read):
        groups = ([read(value) for group, value in rows if group == wanted] for wanted in "12")
        return hotelling.hotelling_ind(*groups)["t2"]

    assert f"{t2(lambda text: int(Decimal(text) * 10**7)):.13f}" == "15.9467335677930"
    assert t2(float) == 15.946733566676926


@pytest.mark.skipif(
    not PUBLISHED.is_dir(), reason="the published tables are kept outside the project"
)
def test_published_answers():
    def shown(procedure, *inputs, **printed):
        exact = registry.procedure(procedure).oracle(*inputs)
        for name, text in printed.items():
            assert f"{exact[name]:.{len(text.partition('.')[2])}f}" == text, (procedure, name)

    nutrient = np.loadtxt(PUBLISHED / "nutrient.txt")[:, 1:]
    shown(
        "hotelling-1samp",
        nutrient,
        [1000, 15, 60, 800, 75],
        t2="1758.5413137",
        statistic="349.7968048",
        df2="732",
    )
    spouse = np.loadtxt(PUBLISHED / "spouse.txt")
    shown("hotelling-rel", spouse[:, :4], spouse[:, 4:], t2="13.127840261", pvalue="0.039369144")
    notes = np.loadtxt(PUBLISHED / "swiss3.txt", dtype=str)
    real, fake = (notes[notes[:, 0] == kind, 1:].astype(float) for kind in ("real", "fake"))
    shown("hotelling-ind", real, fake, t2="2412.4506855", statistic="391.9217023", df2="193")
    shown("box-m", real, fake, statistic="121.8991235", df1="21")
    sweat = np.loadtxt(PUBLISHED / "sweat.csv", delimiter=",", skiprows=1)[:, -3:]
    shown("hotelling-1samp", sweat, [4, 50, 10], t2="9.7388", statistic="2.9045", pvalue="0.06493")


def test_singularity_is_decided_exactly():
    x = np.array([[1.0, 2, 3], [2, 7, 9], [4, 1, 5], [8, 3, 11], [5, 5, 10]])
    with pytest.raises(errors.SingularCovarianceError, match=r"column 2 .* columns 0, 1"):
        hotelling.hotelling_1samp(x)
    x[0, 2] = np.nextafter(3, 4)
    assert 1e30 < hotelling.hotelling_1samp(x, [0, 0, 1])["t2"] < 1e34


def test_a_column_may_span_the_whole_range_of_doubles():
    x = [[5e-324], [1.7e308], [-1.7e308], [0.0]]
    assert hotelling.hotelling_1samp(x, [1.7e308])["t2"] == 6.0


def test_the_global_precision_is_restored():
    before = ctx.prec
    hotelling.hotelling_ind(KNOWN[0]["x"], KNOWN[0]["y"])
    assert ctx.prec == before
