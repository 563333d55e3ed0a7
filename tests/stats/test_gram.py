"""The fast route's error bounds must hold, or its results would be rounded wrongly unnoticed."""

import os
import tracemalloc

import numpy as np
import pytest
from flint import arb, fmpq

import crosst2
from crosst2.oracle import hotelling as oracle
from crosst2.oracle.certified import rational
from crosst2.oracle.moments import Moments, solve
from crosst2.stats import gram
from crosst2.stats.quadratic import quadratic_forms
from crosst2.stats.rounding import working_precision
from tests.helpers.answers import fields_of


@pytest.fixture(params=["numpy", "kernel"])
def route(request, monkeypatch):
    monkeypatch.setattr(gram, "KERNEL_MODULE", "not loaded")
    monkeypatch.setattr(gram, "KERNEL_VALUES", 0 if request.param == "kernel" else np.inf)


def samples(rows, columns, offset=0.0, collinear=1.0, seed=0):
    generator = np.random.default_rng(seed)
    x, y = generator.standard_t(3, size=(2, rows, columns))
    for sample in x, y:
        sample[:, -1] = sample[:, 0] + collinear * sample[:, -1]
    units = 10.0 ** generator.integers(-20, 20, columns)
    return (x + offset) * units, (y[7:] + offset + 0.1) * units


@pytest.mark.parametrize("shape", [(30, 3), (1000, 10), (5000, 4), (3000, 12)])
@pytest.mark.parametrize(("offset", "collinear"), [(0, 1), (100, 1), (0, 1e-3)])
def test_each_ball_holds_the_exact_value_and_is_narrow(route, shape, offset, collinear):
    x, y = samples(*shape, offset, collinear)
    first, second = Moments.of_groups(x, y)
    gap = first.mean - second.mean
    exact = (gap.transpose() * solve(first.scatter + second.scatter, gap))[0, 0]
    with working_precision(200):
        balls = list(quadratic_forms([x, y]))
        assert all(ball.contains(arb(exact)) for ball in balls)
    assert balls[0].rel_accuracy_bits() > (60 if (offset, collinear) == (0, 1) else 30)
    assert balls[-1].rel_accuracy_bits() > 55


@pytest.mark.parametrize("shape", [(50, 4), (1000, 10), (5000, 4)])
@pytest.mark.parametrize("offset", [200, -1e4, 1e12])
def test_data_far_from_zero_stay_on_the_fast_route(route, monkeypatch, shape, offset):
    x, y = samples(*shape, offset)
    monkeypatch.delattr("crosst2.stats.hotelling.summarise")
    assert fields_of(crosst2.hotelling_ind(x, y)) == oracle.hotelling_ind(x, y)
    assert fields_of(crosst2.hotelling_1samp(x, y[0])) == oracle.hotelling_1samp(x, y[0])


def awkward_columns(rows):
    """Columns whose norms lie just under a power of two, where the heads are longest."""
    generator = np.random.default_rng(rows)
    outlier = 1e-9 * generator.normal(size=rows)
    outlier[0] = 1
    level = 1 + generator.random((2, rows)) * [[2.0**-45], [2.0**-20]]
    x = np.column_stack([*level, outlier, *generator.normal(3, size=(2, rows))])
    return x / np.linalg.norm(x, axis=0) * (1 - 2.0**-30)


@pytest.mark.parametrize("rows", [2, 16, 17, 1024, 1025, 2048, 4500])
def test_each_cross_product_is_within_its_bound(route, rows):
    x = awkward_columns(rows)
    found, shifts = gram.cross_products([x])
    moments = Moments.of(x - shifts)
    exact = moments.scatter + moments.mean * moments.mean.transpose() * len(x)
    for i, j in np.ndindex(5, 5):
        error = rational(found.high[i, j]) + rational(found.low[i, j]) - exact[i, j]
        assert abs(error) <= rational(found.error * found.scale[i] * found.scale[j]) * fmpq(len(x))


@pytest.mark.parametrize("offset", [0, 1e9])
def test_large_inputs_are_correctly_rounded_in_any_layout(route, offset):
    x, y = samples(60_000, 9, offset)
    result = crosst2.hotelling_ind(x, y)
    assert fields_of(result) == oracle.hotelling_ind(x, y)
    assert crosst2.hotelling_ind(np.asfortranarray(x), y[::-1]) == result
    assert fields_of(crosst2.hotelling_1samp(x, y[0])) == oracle.hotelling_1samp(x, y[0])


def test_an_outlier_that_defeats_the_shift_is_noticed(route):
    x, y = samples(5000, 3, offset=1e9)
    x[1234] = 0.1
    assert fields_of(crosst2.hotelling_ind(x, y)) == oracle.hotelling_ind(x, y)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_value_that_is_not_finite_is_found(route, bad):
    x, y = samples(5000, 3)
    y[4321, 2] = bad
    with pytest.raises(crosst2.NoAnswerError, match="row 4321, column 2"):
        crosst2.hotelling_ind(x, y)


def test_many_columns_stay_on_the_fast_route():
    x, y = np.random.default_rng(0).normal(size=(2, 5500, 100))
    with working_precision(96):
        assert next(quadratic_forms([x, y])).rel_accuracy_bits() > 58
    assert fields_of(crosst2.hotelling_ind(x, y)) == oracle.hotelling_ind(x, y)


def test_a_million_rows_need_little_memory_and_no_fixed_thread_count(monkeypatch):
    x, y = np.random.default_rng(0).normal(size=(2, 1_000_000, 10))
    result = crosst2.hotelling_ind(x, y)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(5))
    tracemalloc.start()
    assert crosst2.hotelling_ind(x, y) == result
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (x.nbytes + y.nbytes) / 10
