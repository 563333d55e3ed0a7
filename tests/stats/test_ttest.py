import math
import tracemalloc

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import crosst2
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import hard_samples
from crosst2.oracle import ttest as oracle
from crosst2.stats import t_single
from tests.helpers.answers import fields_of

# Many inputs here are meant to be at the edge of singular.
pytestmark = [
    pytest.mark.filterwarnings("ignore::crosst2.errors.RoundingNoiseWarning"),
    pytest.mark.usefixtures("fast_route"),
]

SIDES = ("two-sided", "less", "greater")
pairs = st.integers().map(
    lambda seed: [m.ravel() for m in hard_samples(Draws(seed), 1, paired=True)]
)


@pytest.fixture
def tutorial():
    generator = np.random.RandomState(1)
    return 5 * generator.randn(100) + 50, 5 * generator.randn(100) + 51


def test_the_tutorials_answers(tutorial):
    independent, paired = crosst2.ttest_ind(*tutorial), crosst2.ttest_rel(*tutorial)
    assert "{:.3f} {:.3f}".format(*independent) == "-2.262 0.025"
    assert "{:.3f} {:.3f}".format(*paired) == "-2.372 0.020"
    assert f"{independent.critical_value(0.05):.3f}" == "1.972"
    assert (
        f"{crosst2.ttest_ind(*tutorial, alternative='less').critical_value(0.05):.3f}" == "-1.653"
    )


@given(pairs, st.sampled_from(SIDES))
def test_agrees_with_the_oracle(data, side):
    x, y, (null,) = data
    assert fields_of(crosst2.ttest_1samp(x, null, alternative=side)) == oracle.ttest_1samp(
        x, null, side
    )
    assert fields_of(crosst2.ttest_rel(x, y, alternative=side)) == oracle.ttest_rel(x, y, side)
    assert fields_of(crosst2.ttest_ind(x, y[1:], alternative=side)) == oracle.ttest_ind(
        x, y[1:], side
    )
    welch = crosst2.ttest_ind(x, y[1:], equal_var=False, alternative=side)
    assert fields_of(welch) == oracle.ttest_welch(x, y[1:], side)


@given(pairs, st.sampled_from(SIDES), st.sampled_from([-1, 0, 1, None]))
def test_both_decisions_agree_even_at_the_boundary(data, side, step):
    result = crosst2.ttest_ind(*data[:2], equal_var=False, alternative=side)
    alpha = 0.05 if step is None else result.pvalue + step * math.ulp(result.pvalue)
    alpha = alpha if 1e-300 < alpha < 1 else 0.01
    t, critical = result.statistic, result.critical_value(alpha)
    beyond = {"two-sided": abs(t) > critical, "less": t < critical, "greater": t > critical}[side]
    assert beyond == (result.pvalue <= alpha)


@pytest.mark.parametrize("alpha", [0.9, 0.05, 1e-30])
def test_critical_values_and_intervals_are_correctly_rounded(alpha):
    result = crosst2.ttest_1samp([1, 2, 6])
    with mpmath.workdps(80):

        def quantile(inside):  # On 2 degrees of freedom it has a closed form.
            return inside * mpmath.sqrt(2 / (1 - inside**2))

        assert result.critical_value(alpha) == float(quantile(1 - mpmath.mpf(alpha)))
        margin = quantile(mpmath.mpf(alpha)) * mpmath.sqrt(mpmath.mpf(7) / 3)
        assert result.confidence_interval(alpha) == (float(3 - margin), float(3 + margin))


def test_a_one_sided_interval_is_open_at_one_end(tutorial):
    less = crosst2.ttest_rel(*tutorial, alternative="less").confidence_interval(0.875)
    assert less == (-math.inf, crosst2.ttest_rel(*tutorial).confidence_interval(0.75).high)


def test_t2_on_one_column_is_t_squared(tutorial):
    t, t2 = crosst2.ttest_ind(*tutorial), crosst2.hotelling_ind(*tutorial)
    assert t2.t2 == pytest.approx(t.statistic**2, rel=5e-16, abs=0)
    assert t2.pvalue == t.pvalue


def test_data_one_ulp_apart_are_not_constant():
    result = crosst2.ttest_1samp([1.71, *[math.nextafter(1.71, 2)] * 4], 1.71)
    assert tuple(result) == (4.0, 0.016130089900092532)


@pytest.mark.parametrize("equal_var", [True, False])
def test_constant_data_have_no_answer(equal_var):
    with pytest.raises(crosst2.NoAnswerError, match="no variance"):
        crosst2.ttest_ind([0.04] * 10, [0.04] * 30, equal_var=equal_var)


def test_bad_arguments(tutorial):
    with pytest.raises(crosst2.InputError, match="alternative"):
        crosst2.ttest_ind(*tutorial, alternative="two.sided")
    with pytest.raises(crosst2.InputError, match="one column"):
        crosst2.ttest_1samp(np.column_stack(tutorial))
    with pytest.raises(crosst2.InputError, match="alpha"):
        crosst2.ttest_rel(*tutorial).critical_value(5)


def test_results_that_are_kept_hold_a_bounded_amount_of_data(monkeypatch):
    x = np.random.default_rng(0).normal(size=5000)
    first = crosst2.ttest_1samp(x)
    monkeypatch.setattr(t_single, "MOST_KEPT_VALUES", t_single._Kept.values_alive + 2 * len(x))
    tracemalloc.start()
    results = [crosst2.ttest_1samp(x) for _ in range(20)]
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert results == [first] * 20
    assert held < 10 * x.nbytes
