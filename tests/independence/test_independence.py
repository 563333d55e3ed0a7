import copy
import itertools
import tracemalloc

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import cdist

import crosst2
from crosst2.cases.datasets import iris
from crosst2.independence import CCA, HHG, MGC, RV, Dcorr, Hsic
from crosst2.oracle import independence as oracle
from crosst2.oracle.tails import chi2_tail

ALL = [MGC, Dcorr, Hsic, HHG, CCA, RV]
PAIRWISE = ALL[:4]
X, NOISE = np.random.default_rng(0).normal(size=(2, 18, 2))
Y = np.column_stack([X[:, 0] ** 2, X[:, 1], NOISE[:, 0]]) + 0.5 * NOISE[:, [1]]


def close(found, expected):
    assert found == pytest.approx(expected, rel=1e-13, abs=0)


def exact(test, *inputs, **options):
    return getattr(oracle, test.__name__.lower())(*inputs, **options)


@pytest.mark.parametrize(
    ("test", "rows", "printed"),
    [
        (MGC, 100, "1.0, 0.00"),
        (HHG, 7, "160.0, 0.00"),
        *((t, 7, "1.0, 0.00") for t in (Dcorr, Hsic, CCA, RV)),
    ],
)
def test_hyppos_documented_examples(test, rows, printed):
    x = np.arange(rows)
    assert "{:.1f}, {:.2f}".format(*test().test(x, x, reps=1000, workers=1, seed=0)) == printed


@pytest.mark.parametrize("test", PAIRWISE)
@pytest.mark.parametrize("size", [1, 0.1])
def test_equidistant_points_show_nothing(test, size):
    x = size * (np.ones((10, 10)) - np.identity(10))
    assert test(None).test(x, 2 * x)[:2] == (0.0, 1.0)


def test_known_values_on_setosa():
    sepals, petals = np.hsplit(iris("setosa"), 2)
    close(CCA().statistic(sepals, petals), 0.3343293120566374)
    close(Dcorr(bias=True).statistic(sepals, petals), 0.37831280259475)


@pytest.mark.parametrize("test", ALL)
@pytest.mark.parametrize("data", ["smooth", "whole", "decimal"])
def test_agrees_with_the_oracle_also_on_ties(test, data):
    x, y = {
        "smooth": (X, Y),
        "whole": (X.round(), Y.round()),
        "decimal": ((X / 4).round(1), (Y / 4).round(1)),
    }[data]
    orders = np.random.default_rng(1).permuted(np.tile(np.arange(len(x)), (15, 1)), axis=1)
    statistic, pvalue, *_ = test().test(x, y, permutations=orders)
    answer = exact(test, x, y, orders)
    close(statistic, answer["statistic"])
    assert (pvalue, test().statistic(x, y)) == (answer["pvalue"], statistic)


@pytest.mark.parametrize("test", ALL)
def test_ties_count_despite_rounding(test):
    x, y = np.array([0.1, 0.1, 0.7, 0.7, 1.9]), np.array([0.3, 0.3, 0.3, 1.1, 2.3])
    orders = list(itertools.permutations(range(5)))
    assert test().test(x, y, permutations=orders).pvalue == exact(test, x, y, orders)["pvalue"]


@pytest.mark.parametrize("test", ALL)
def test_one_seed_gives_one_pvalue_with_any_workers_and_no_state(test):
    instance, before = test(), copy.copy(test())
    found = {instance.test(X, NOISE, reps=700, workers=n, seed=5).pvalue for n in (1, 2, 3, -1)}
    assert len(found) == 1
    assert round(found.pop() * 701, 9).is_integer()
    assert len({instance.test(X, NOISE, reps=700, seed=seed).pvalue for seed in range(4)}) > 1
    assert vars(instance) == vars(before)


@pytest.mark.parametrize("test", ALL)
def test_the_rejection_rate_under_independence_is_nominal(test):
    generator, runs = np.random.default_rng(2), 300
    options = {"auto": False} if test in (Dcorr, Hsic) else {}
    pvalues = [
        test().test(*generator.normal(size=(2, 22, 2)), reps=39, seed=generator, **options).pvalue
        for _ in range(runs)
    ]
    assert stats.binomtest(sum(p <= 0.1 for p in pvalues), runs, 0.1).pvalue > 0.01


@pytest.mark.parametrize("test", [Dcorr, Hsic])
def test_the_approximation_starts_above_20_rows_and_keeps_its_level(test):
    x, y = np.random.default_rng(3).normal(size=(2, 21, 2))
    statistic, pvalue = test().test(x, y)
    close(pvalue, exact(test, x, y, auto=1)["pvalue"])
    assert pvalue == chi2_tail(21 * statistic + 1, 1)["pvalue"]
    for result in test().test(x[1:], y[1:], reps=9), test(bias=True).test(x, y, reps=9):
        assert round(result.pvalue * 10, 9).is_integer()
    close(test().test(x, y, reps=9, bias=True).stat, exact(test, x, y, bias=1)["statistic"])
    pvalues = [
        test().test(*each).pvalue for each in np.random.default_rng(4).normal(size=(600, 2, 40, 1))
    ]
    assert 0.02 < np.mean(np.less_equal(pvalues, 0.05)) < 0.07


@pytest.mark.parametrize("test", [MGC, Dcorr, HHG])
def test_custom_and_precomputed_distances(test):
    dx, dy = (cdist(sample, sample, "cityblock") for sample in (X, Y))
    given = test(compute_distance=None).statistic(dx, dy)
    assert test(lambda sample: cdist(sample, sample, "cityblock")).statistic(X, Y) == given
    assert test("cityblock").statistic(X, Y) == given != test().statistic(X, Y)
    assert (dx == cdist(X, X, "cityblock")).all()


def test_hsic_takes_each_bandwidth_from_its_own_variable():
    close(Hsic().statistic(X, 1e6 * Y), Hsic().statistic(X, Y))
    close(Hsic(lambda sample: sample @ sample.T, bias=True).statistic(X, Y), RV().statistic(X, Y))


def test_mgc_gives_scipys_map_and_scale():
    x = np.random.default_rng(5).uniform(-1, 1, size=(40, 1))
    y = np.cos(5 * x) + 0.01 * x
    statistic, _, found = MGC().test(x, y, reps=1)
    with pytest.warns(RuntimeWarning):
        theirs = stats.multiscale_graphcorr(x, y, reps=0)
    assert found["opt_scale"] == tuple(theirs.mgc_dict["opt_scale"]) != (40, 40)
    assert found["mgc_map"][found["opt_scale"][0] - 1, found["opt_scale"][1] - 1] == statistic
    np.testing.assert_allclose(found["mgc_map"], theirs.mgc_dict["mgc_map"], rtol=1e-8, atol=0)


def peak_bytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_memory_is_a_few_matrices_whatever_reps_is():
    x, y = np.random.default_rng(6).normal(size=(2, 300, 2))
    Dcorr().test(x, y, reps=1, auto=False)
    assert peak_bytes(lambda: Dcorr().test(x, y, reps=5000, auto=False)) < 4 * 8 * 300**2


@pytest.mark.parametrize("test", PAIRWISE)
def test_too_many_rows_are_refused_before_allocating(test):
    x = np.arange(10_001.0)

    def refused():
        with pytest.raises(crosst2.InputError, match="limit is"):
            test().test(x, x)

    assert peak_bytes(refused) < 10**6


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: RV().test(X, Y[1:]), "same rows"),
        (lambda: RV().test(X, 0 * Y), "y has no variance"),
        (lambda: CCA().test(X[:, [0, 0]], Y), "of x is singular"),
        (lambda: CCA().test(X[:3], Y[:3]), "too few rows"),
        (lambda: MGC().test(X[:4], Y[:4]), "at least 5"),
        (lambda: HHG().test(X * np.nan, Y), "NaN"),
        (lambda: RV().test(X, Y, reps=0), "reps"),
        (lambda: RV().test(X, Y, workers=0), "workers"),
        (lambda: RV().test(X, Y, permutations=[[0] * 18]), "0 to 17 once"),
        (lambda: Dcorr(None).test(X, Y), "must be 18 × 18"),
        (lambda: Dcorr(None).test(np.tri(5), np.tri(5)), "not symmetric"),
        (lambda: Dcorr("nonsense").test(X, Y), "compute_distance"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(crosst2.InputError, match=words):
        call()
