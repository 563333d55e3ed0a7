"""Each bound must hold the exact value, or results would be rounded wrongly unnoticed."""

import math
import os
import tracemalloc

import numpy as np
import pytest
from flint import arb, fmpq

import crosst2
from crosst2.oracle import box, hotelling
from crosst2.oracle.certified import precision, rational
from crosst2.oracle.moments import Moments
from crosst2.stats.fast import moments, threads
from crosst2.stats.fast.tiles import SHORT_TILE_ROWS, TILE_ROWS
from tests.helpers.answers import fields_of
from tests.helpers.hard_cases import PROCEDURES, hard_case, holds, judge, recorded_balls

pytestmark = pytest.mark.filterwarnings("ignore::crosst2.errors.RoundingNoiseWarning")


@pytest.fixture
def fast_only(monkeypatch):
    monkeypatch.setenv("CROSST2_ROUTE", "fast")
    for module in "hotelling", "box", "t_estimates":
        monkeypatch.delattr(f"crosst2.stats.{module}.summarise")


def measurements(rows, columns, offset=100.0, seed=0):
    noise = np.random.default_rng(seed).normal(size=(2, rows, columns))
    return np.round(offset + 15 * (noise + noise[..., :1]), 1)


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_hard_cases_have_the_oracles_bits_on_both_routes_and_lie_in_their_balls(procedure):
    verdicts = [judge(hard_case(procedure, seed)) for seed in range(50)]
    assert [each for each in verdicts if each.wrong_routes or each.broken_bounds] == []
    assert sum(each.stayed_fast for each in verdicts) >= 35


def test_a_ball_that_misses_is_noticed():
    with precision(256):
        assert holds([1.0, 2.0**-60, 2.0**-90], 1 + arb(2) ** -60 + arb(2) ** -91)
        assert not holds([1.0, 2.0**-60, 2.0**-90], 1 + arb(2) ** -60 + arb(2) ** -89)


def awkward_columns(rows):
    """Columns whose roundings all go one way, that defeat the centring, or that span many sizes."""
    generator = np.random.default_rng(rows)
    outlier = 1e-9 * generator.normal(size=rows)
    outlier[0] = 1
    stray = 1e9 + generator.normal(size=rows)
    stray[1] = 0.1
    level = 1 + generator.random((2, rows)) * [[2.0**-45], [2.0**-20]]
    thirds, wide = np.resize([1 / 3, -1 / 3, 0.7], rows), np.exp(30 * generator.normal(size=rows))
    return np.column_stack([*level, outlier, stray, thirds, wide, generator.normal(size=rows)])


@pytest.mark.parametrize("rows", [2, 8, 9, 512, 513, 3000])
@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("tile_rows", [TILE_ROWS, SHORT_TILE_ROWS])
def test_each_moment_is_within_its_narrow_ball(monkeypatch, rows, paired, tile_rows):
    monkeypatch.setattr(threads, "LEAST_NANOSECONDS", 5000)
    x = awkward_columns(rows)
    less = x[::-1, ::-1] / 7 if paired else None
    found = moments.joint_moments(x, less, tile_rows)
    exact = Moments.of_differences(x, less) if paired else Moments.of(x)
    entries = [(found[moments.SUMS, j], exact.mean[j, 0] * rows) for j in range(7)]
    entries += [(found[moments.SCATTER + i, j], exact.scatter[i, j]) for i, j in np.ndindex(7, 7)]
    for (high, low, radius), value in entries:
        assert abs(rational(high) + rational(low) - value) <= rational(radius)
    assert found[-1, -1, 2] < 2.0**-80 * found[-1, -1, 0] or paired


@pytest.mark.parametrize("shape", [(50, 5), (1000, 9), (20_000, 10)])
@pytest.mark.parametrize("offset", [0, 100, -1e12])
def test_measurements_stay_on_the_fast_route(fast_only, shape, offset):
    x, y = measurements(*shape, offset)
    for method in "ind", "yao", "nvm", "ky":
        result = crosst2.hotelling_ind(x, y[3:], method.replace("ind", "pooled"))
        assert fields_of(result) == getattr(hotelling, f"hotelling_{method}")(x, y[3:])
    assert fields_of(crosst2.hotelling_1samp(x, y[0])) == hotelling.hotelling_1samp(x, y[0])
    assert fields_of(crosst2.hotelling_rel(x, y)) == hotelling.hotelling_rel(x, y)
    assert fields_of(crosst2.box_m(x, y)) == box.box_m(x, y)


def test_many_columns_stay_on_the_fast_route(fast_only):
    x, y = measurements(700, 41)
    assert fields_of(crosst2.hotelling_ind(x, y)) == hotelling.hotelling_ind(x, y)
    assert fields_of(crosst2.box_m(x, y)) == box.box_m(x, y)


def test_any_layout_gives_the_same_result(fast_only):
    x, y = measurements(600, 3)
    packed = np.zeros(x.shape, [("flag", "u1"), ("value", "f8")])
    packed["value"] = x
    frozen = x.copy()
    frozen.flags.writeable = False
    for same in np.asfortranarray(x), x[::-1], packed["value"], frozen, x.astype(">f8"):
        assert crosst2.hotelling_ind(same, y) == crosst2.hotelling_ind(x, y)


@pytest.mark.parametrize("rows", [4, 10, 48])
def test_means_that_are_zero_or_halfway_between_doubles_stay_on_the_fast_route(fast_only, rows):
    x, y = measurements(rows, 300)
    y[:, :10] = x[::-1, :10]
    for result, less in (
        (crosst2.ttest_1samp(x, axis=0), 0 * y),
        (crosst2.ttest_ind(x, y, axis=0), y),
    ):
        means = [sum(map(rational, [*a, *-b])) / rows for a, b in zip(x.T, less.T, strict=True)]
        assert result.estimate.tolist() == [int(mean.p) / int(mean.q) for mean in means]
    assert result.pvalue[:10].tolist() == [1] * 10


def test_estimates_and_standard_errors_lie_in_their_balls():
    x = awkward_columns(700)[:, 1:]
    with recorded_balls() as tables:
        crosst2.ttest_1samp(x, axis=0)
    exact = Moments.of(x)
    assert np.isfinite(tables[0]).all()
    with precision(256):
        for j, (*_, estimate, error) in enumerate(tables[0]):
            assert holds(estimate, arb(exact.mean[j, 0]))
            assert holds(error, arb(exact.covariance[j, j] / fmpq(700)).sqrt())


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_a_value_that_is_not_finite_is_found(monkeypatch, bad):
    monkeypatch.setenv("CROSST2_ROUTE", "fast")
    x, y = measurements(5000, 3)
    y[4321, 2] = bad
    for test in crosst2.hotelling_ind, crosst2.hotelling_rel, crosst2.box_m:
        with pytest.raises(crosst2.NoAnswerError, match="row 4321, column 2"):
            test(x, y)


def test_many_rows_need_little_memory_and_no_fixed_thread_count(fast_only, monkeypatch):
    x, y = measurements(300_000, 10)
    result = crosst2.hotelling_ind(x, y)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(5))
    tracemalloc.start()
    assert crosst2.hotelling_ind(x, y) == result
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (x.nbytes + y.nbytes) / 50
