import math

import numpy as np
import pytest
from flint import arb
from scipy import stats

import crosst2
from crosst2.oracle import power as oracle
from crosst2.stats import noncentral
from crosst2.stats.power import Effect
from crosst2.stats.power_grid import number_list, patterned_covariance
from crosst2.stats.power_search import first_reaching
from crosst2.stats.rounding import settle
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
    [
        (3, 0.05, None),
        (700, 0.05, None),
        (2000, 0.05, None),
        (25, 1e-15, None),
        (25, 0.999, None),
        (10, 0.01, 35),
    ],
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
        (MEANS, COV, {"n": np.ma.array([9, 10], mask=[0, 1])}, "n has a missing value"),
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


@pytest.mark.parametrize(
    ("statistic", "df1", "df2"), [(5e4, 1, 1), (800, 3, 2), (3e4, 2, 41), (1e12, 7, 3)]
)
def test_the_moments_of_a_large_noncentrality_round_as_its_series_does(
    statistic, df1, df2, monkeypatch
):
    def tails():
        return settle(lambda: noncentral.noncentral_f_tails(*map(arb, (statistic, df1, df2, 8e4))))

    with monkeypatch.context() as patch:
        patch.setattr(noncentral, "_poisson_mixture", None)
        from_moments = tails()
    monkeypatch.setattr(noncentral, "NARROW", math.inf)
    assert from_moments == tails()
    assert min(from_moments) > 0


@pytest.mark.parametrize(("mean", "alpha"), [(1e6, 1e-12), (1e7, 1e-12), (1e100, 1e-200)])
def test_a_huge_noncentrality_against_the_closed_form_for_two_df(mean, alpha):
    def exact():
        keep = 1 - arb(alpha)
        beta = keep * (-3 * arb(mean) ** 2 * (1 - keep * keep) / 2).exp()
        return [1 - beta, beta]

    found = crosst2.hotelling_power([mean], [[1]], 3, alpha)
    assert [found.power, found.beta] == settle(exact)


@pytest.mark.parametrize(("mean", "variance"), [(1e308, 1), (1e308, 1e-20), (1e-300, 1e10)])
def test_a_multiplier_at_either_end_of_the_doubles(mean, variance):
    found = crosst2.hotelling_multiplier([mean], [[variance]], 20, 0.8)
    less = math.nextafter(found.multiplier, 0)
    assert crosst2.hotelling_power([mean], [[variance]], 20, multiplier=less).power < 0.8
    assert found.power >= 0.8


def test_an_overwhelming_effect_needs_the_fewest_subjects_that_alpha_allows():
    assert crosst2.hotelling_sample_size([1e6], [[1]], 0.8, 1e-7).n == 3
    assert crosst2.hotelling_sample_size([1e300], [[1e-300]], 0.8).n == 2
    with pytest.raises(crosst2.NoAnswerError, match="no finite multiplier"):
        crosst2.hotelling_multiplier([1e-300], [[1e300]], 20, 0.8)


@pytest.mark.parametrize("guess", [0, 1, 36, 37, 38, 999, 5000])
@pytest.mark.parametrize(("target", "first"), [(37, 37), (-1, 1), (1000, 1000), (1001, None)])
def test_a_search_finds_the_first_whatever_the_guess(guess, target, first):
    assert first_reaching(target, float, lambda at: target + at - guess, 1000) == first


@pytest.mark.parametrize("design", [{"power": 0.8}, {"power": 0.8, "n": 50}])
def test_a_search_takes_few_exact_powers(design, monkeypatch):
    calls, exact = [], Effect.power
    monkeypatch.setattr(Effect, "power", lambda *args: calls.append(args) or exact(*args))
    crosst2.hotelling_power_grid(MEANS, COV, **design)
    assert len(calls) < 30 if "n" in design else len(calls) == 2


@pytest.mark.parametrize(
    ("ratio", "n2"),
    [(np.float32(2), 60), (np.int8(100), 3000), (np.float32(0.1), 3), (np.float32(1 / 3), 10)],
)
def test_a_numpy_ratio_counts_as_written(ratio, n2):
    assert crosst2.hotelling_power_grid(MEANS, COV, n=30, ratio=ratio)[0].n2 == n2


def test_numpy_scalars_give_the_results_of_python_numbers():
    found = crosst2.hotelling_sample_size(
        np.float32(0.5), np.int8(2), np.float16(0.75), np.float32(0.125), ratio=np.float32(2)
    )
    assert found == crosst2.hotelling_sample_size([0.5], [[2]], 0.75, 0.125, ratio=2)
    sizes = np.array([[100, 120]], dtype=np.int8)
    grid = crosst2.hotelling_power_grid(MEANS, COV, n=sizes, n2=np.array(127), multiplier=sizes[0])
    assert grid[0] == crosst2.hotelling_power(MEANS, COV, 100, n2=127, multiplier=100)
