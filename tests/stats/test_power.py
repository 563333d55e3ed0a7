import math

import numpy as np
import pytest
from scipy import stats

import crosst2
from crosst2.oracle import power as oracle
from crosst2.stats.power_grid import number_list, patterned_covariance
from tests.helpers.answers import fields_of

MEANS, COV = [1.88, 1.88], [[56.78, 11.98], [11.98, 29.28]]
# Recorded from the table of the PASS manual, chapter 601: N = 5 to 150, for K = 1 and K = 1.5.
TABLE = """0.0737 0.1996 0.3379 0.4707 0.6409 0.8311 0.9282 0.9895
           0.1040 0.4033 0.6635 0.8302 0.9475 0.9943 0.9995 1.0000"""


def test_the_published_table():
    grid = crosst2.hotelling_power_grid(
        MEANS, COV, n="5 15 25 35 50 75 100 150", multiplier=[1, 1.5]
    )
    assert [f"{row.power:.4f}" for row in grid] == TABLE.split()
    assert (grid[2].power, grid[2].df, f"{grid[8].effect_size:.3f}") == (
        0.33787157373609283,
        (2, 23),
        "0.570",
    )


@pytest.mark.parametrize(
    ("n", "alpha", "n2"),
    [(3, 0.05, None), (700, 0.05, None), (25, 1e-15, None), (25, 0.999, None), (10, 0.01, 35)],
)
def test_power_and_beta_are_each_correctly_rounded(n, alpha, n2):
    found = crosst2.hotelling_power(MEANS, COV, n, alpha, n2=n2)
    assert fields_of(found) == oracle.hotelling_power(MEANS, COV, n, alpha, n2)


def test_no_effect_and_an_overwhelming_one():
    none = crosst2.hotelling_power([0, 0], COV, 25, 0.03)
    assert (none.power, none.beta) == (0.03, 0.97)
    certain = crosst2.hotelling_power(MEANS, COV, 10**9)
    assert (certain.power, certain.beta) == (1.0, 0.0)


@pytest.mark.parametrize(("power", "n"), [(0.8, 70), (0.9, 91), (0.01, 3)])
def test_smallest_sample_size(power, n):
    assert crosst2.hotelling_sample_size(MEANS, COV, power).n == n


@pytest.mark.parametrize(("multiplier", "ratio"), [(1, 1), (1, 2.5), (1e-4, None), (30, 0.1)])
def test_one_subject_fewer_is_not_enough(multiplier, ratio):
    found = crosst2.hotelling_sample_size(MEANS, COV, 0.9, multiplier=multiplier, ratio=ratio)
    (fewer,) = crosst2.hotelling_power_grid(
        MEANS, COV, n=found.n - 1, multiplier=multiplier, ratio=ratio
    )
    assert fewer.power < 0.9 <= found.power


def test_the_multiplier_is_the_smallest_double():
    found = crosst2.hotelling_multiplier(MEANS, COV, 25, 0.8)
    less = crosst2.hotelling_power(MEANS, COV, 25, multiplier=math.nextafter(found.multiplier, 0))
    assert less.power < 0.8 <= found.power


@pytest.mark.parametrize("n2", [None, 40])
def test_a_simulation_of_the_test_confirms_it(n2):
    generator, runs = np.random.default_rng(1), 3000
    rejected = 0
    for _ in range(runs):
        x = generator.multivariate_normal(MEANS, COV, 25, method="cholesky")
        y = generator.multivariate_normal([0, 0], COV, 40, method="cholesky")
        rejected += (
            crosst2.hotelling_ind(x, y) if n2 else crosst2.hotelling_1samp(x)
        ).pvalue <= 0.05
    power = crosst2.hotelling_power(MEANS, COV, 25, n2=n2).power
    assert stats.binomtest(rejected, runs, power).pvalue > 0.01


@pytest.mark.parametrize(
    ("means", "cov", "design", "words"),
    [
        (MEANS, [[1, 0.5], [0.4, 1]], {"n": 9}, "not symmetric"),
        (MEANS, [[1, 1], [1, 1]], {"n": 9}, "not positive definite"),
        (MEANS, [[-1, 0], [0, -1]], {"n": 9}, "not positive definite"),
        ([1, 2, 3], COV, {"n": 9}, "lengths do not match"),
        (MEANS, COV, {"n": 2}, "N must exceed 2"),
        (MEANS, COV, {"n": 9.5}, "whole number"),
        (MEANS, COV, {"power": 1}, "between 0 and 1"),
        ([0, 0], COV, {"power": 0.8}, "no sample size reaches"),
        ([1e-30, 0], COV, {"power": 0.8}, "the effect is too small"),
        ([0, 0], COV, {"power": 0.8, "n": 9}, "no multiplier reaches"),
        (MEANS, COV, {}, "give n"),
        (MEANS, COV, {"n": "9 to 5"}, "do not lead"),
        (MEANS, COV, {"n": "5 to"}, "not a number"),
        (MEANS, COV, {"n": "5 to 5000", "alpha": "0.1 0.2 0.3"}, "the limit is 10,000"),
    ],
)
def test_errors_say_what_is_wrong(means, cov, design, words):
    with pytest.raises(crosst2.InputError, match=words):
        crosst2.hotelling_power_grid(means, cov, **design)


def test_ranges_step_in_decimal():
    assert number_list("0.8 to 0.95 by 0.05, 0.99", "power") == [0.8, 0.85, 0.9, 0.95, 0.99]


def test_correlation_patterns():
    assert patterned_covariance(3, 2, 0.5)[0].tolist() == [4, 2, 2]
    assert patterned_covariance(3, [1, 2, 3], -0.5, "ar1")[0].tolist() == [1, -1, 0.75]
