"""What a script written for hyppo passes and reads."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from hyppo import independence as hyppo
from sklearn.metrics.pairwise import pairwise_distances, pairwise_kernels

import crosst2
from crosst2.independence import CCA, HHG, MGC, RV, Dcorr, Hsic

ALL = [MGC, Dcorr, Hsic, HHG, CCA, RV]
X, NOISE = np.random.default_rng(0).uniform(0.1, 1.5, size=(2, 16, 2))
Y = 0.3 * X + NOISE


def close(found, expected, rel=1e-11):
    assert found == pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.filterwarnings("ignore:The number of replications")
@pytest.mark.parametrize("state", [int, np.random.RandomState])
def test_a_random_state_gives_hyppos_own_permutations(state):
    ours, theirs = RV(), hyppo.RV()
    for test in ours, theirs:
        test.test(X, Y, 300, 1, state(7))
    assert ours.pvalue == theirs.pvalue
    close(ours.stat, theirs.stat)
    close(ours.null_dist, theirs.null_dist)


@pytest.mark.parametrize("test", ALL)
@pytest.mark.parametrize("state", [int, np.random.RandomState, np.random.default_rng])
def test_a_random_state_repeats_with_any_workers(test, state):
    one, two, other = (
        test().test(X, Y, 300, workers, random_state=state(seed)).null_dist.tolist()
        for workers, seed in ((1, 3), (2, 3), (1, 4))
    )
    assert one == two != other


@pytest.mark.parametrize("test", [*(test() for test in ALL), Dcorr(bias=True)], ids=repr)
def test_the_null_distribution_holds_each_permutations_statistic(test):
    orders = np.random.default_rng(1).permuted(np.tile(np.arange(16), (5, 1)), axis=1)
    assert test.null_dist is None
    result = test.test(X, Y, permutations=orders)
    close(result.null_dist, [test.statistic(X, Y[order]) for order in orders])
    assert test.null_dist is result.null_dist
    assert (test.stat, test.pvalue, result.logpvalue) == (*result[:2], np.log(result.pvalue))
    assert copy.copy(test).null_dist is None


def test_mgc_gives_its_null_distribution_where_scipy_does_too():
    test = MGC()
    _, pvalue, found = test.test(X, Y, reps=50)
    assert test.mgc_dict is found
    assert pvalue == (1 + (found["null_dist"] >= test.stat).sum()) / 51


def test_results_stay_tuples_and_tests_stay_values():
    result = Dcorr().test(range(30), range(30))
    assert (len(result), result._asdict()["pvalue"], result.null_dist) == (2, result[1], None)
    assert pickle.loads(pickle.dumps(result)).logpvalue == result.logpvalue
    test = Hsic(gamma=2)
    assert pickle.loads(pickle.dumps(test)) == test != Hsic(gamma=3)
    assert {dataclasses.replace(test, bias=True)} == {Hsic(bias=True, gamma=2)}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("manhattan", "l1", "l2", "nan_euclidean", "haversine")),
        *((name, {}) for name in ("cosine", "braycurtis", "canberra", "mahalanobis", "seuclidean")),
        ("minkowski", {"p": 3}),
        ("minkowski", {"p": 1, "w": [1, 5]}),
    ],
)
def test_distances_by_scikit_learns_names(name, options):
    given = [pairwise_distances(sample, metric=name, **options) for sample in (X, Y)]
    for test in Dcorr, HHG, MGC:
        close(test(name, **options).statistic(X, Y), test("precomputed").statistic(*given), 1e-9)


@pytest.mark.filterwarnings("ignore:Data was converted")
@pytest.mark.parametrize("name", ["dice", "jaccard", "russellrao", "yule"])
def test_boolean_distances_take_counts_as_present_or_absent(name):
    counts = np.random.default_rng(2).poisson(0.8, size=(2, 12, 30))
    given = [pairwise_distances(sample, metric=name) for sample in counts]
    close(Dcorr(name).statistic(*counts), Dcorr(None).statistic(*given))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("linear", "poly", "laplacian", "sigmoid", "cosine")),
        *((name, {}) for name in ("chi2", "additive_chi2")),
        *((name, {"gamma": 0.3}) for name in ("rbf", "laplacian", "chi2")),
        ("polynomial", {"degree": 2, "gamma": 3, "coef0": 0.5}),
    ],
)
def test_kernels_by_scikit_learns_names(name, options):
    given = [pairwise_kernels(sample, metric=name, **options) for sample in (X, Y)]
    close(Hsic(name, **options).statistic(X, Y), Hsic("precomputed").statistic(*given), 1e-9)


def test_keywords_reach_a_function():
    found = Hsic(pairwise_kernels, metric="rbf", gamma=0.5).statistic(X, Y)
    close(found, Hsic(gamma=0.5).statistic(X, Y))


@pytest.mark.parametrize("decimals", [0, 9])
def test_the_quick_hhg_is_hoeffdings_d_as_in_hyppo(decimals, monkeypatch):
    # Its Python source spares us its compilation.
    monkeypatch.setattr(hyppo.hhg, "_hoeffdings_d_calc", hyppo.hhg._hoeffdings_d_calc.py_func)
    x, y = (3 * X).round(decimals), (3 * Y).round(decimals)
    apart = [np.linalg.norm(each - each.mean(axis=0), axis=1) for each in (x, y)]
    result = HHG().test(x, y, auto=True, permutations=[range(15, -1, -1)])
    close(result.statistic, hyppo.hhg.hoeffdings(*apart))
    close(result.null_dist, [hyppo.hhg.hoeffdings(apart[0], apart[1][::-1])])
    assert HHG(None).test(*apart, reps=1, auto=True).statistic == result.statistic


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: RV().test(X, Y, seed=1, random_state=1), "not both"),
        (lambda: RV().test(X, Y, random_state=2**32), "below 2"),
        (lambda: RV().test(X, Y, random_state=-1), "random_state must"),
        (lambda: Hsic().test(X, Y, 100, 1, True, 42), "by name"),
        (lambda: Dcorr().test(X, Y, 100, 1, True, np.arange(16)), "by name"),
        (lambda: Dcorr(bais=True).test(X, Y), "does not take bais=True"),
        (lambda: Dcorr(None, p=3).test(X, Y), "take no options"),
        (lambda: Hsic(gamma=0).test(X, Y), "gamma must be a positive"),
        (lambda: Hsic("linear", gamma=1).test(X, Y), "does not take gamma"),
        (lambda: Hsic("manhattan").test(X, Y), "choose from gaussian"),
        (lambda: Hsic("chi2").test(-X, Y), "no negative"),
        (lambda: MGC("haversine").test(X[:, 0], Y), "two columns"),
        (lambda: HHG(None).test(X, Y, auto=True), "one column"),
    ],
)
def test_bad_options_name_their_cause(call, words):
    with pytest.raises(crosst2.InputError, match=words):
        call()
