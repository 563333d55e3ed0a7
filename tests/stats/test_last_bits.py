from functools import partial

import numpy as np
import pandas as pd
import pytest

import crosst2
from crosst2.errors import RoundingNoiseWarning

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning"),
    pytest.mark.usefixtures("each_route"),
]

U = np.array([0.1, 0.7, 1.3, 2.9, 4.4])
T_TESTS = [
    lambda x, y: crosst2.ttest_1samp(x, 1),
    crosst2.ttest_rel,
    crosst2.ttest_ind,
    partial(crosst2.ttest_ind, equal_var=False),
]
T2_TESTS = [
    lambda x, y: crosst2.hotelling_1samp(x, 1),
    crosst2.hotelling_rel,
    *(partial(crosst2.hotelling_ind, method=name) for name in ("pooled", "yao", "nvm", "ky")),
    crosst2.box_m,
    crosst2.two_group_analysis,
]


def percentages(rows, columns, seed=0):
    return 100 * np.random.default_rng(seed).dirichlet([5] * columns, (2, rows))


def test_a_constant_difference_keeps_its_value_and_warns_at_the_caller():
    with pytest.warns(RoundingNoiseWarning, match="last bits") as caught:
        result = crosst2.ttest_rel(U + 2, U)
    assert f"{result.pvalue:.1e}" == "5.7e-65"
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("test", T_TESTS)
@pytest.mark.parametrize("scale", [1, 2.0**-1000, 2.0**1000])
def test_values_that_vary_by_rounding_warn(test, scale):
    with pytest.warns(RoundingNoiseWarning, match="vary only by rounding"):
        test(((U + 0.3) - U) * scale, ((U + 0.4) - U) * scale)


@pytest.mark.parametrize("test", T2_TESTS)
@pytest.mark.parametrize(
    "samples",
    [
        percentages(15, 3),
        percentages(3000, 3),
        percentages(40, 12),
        percentages(15, 3).astype(np.float32),
        np.char.mod("%.15g", percentages(15, 3)).astype(float),
        percentages(15, 3) + 1e9,
    ],
    ids=["small", "long", "wide", "single precision", "15 digits", "offset"],
)
def test_shares_of_a_whole_warn(test, samples):
    with pytest.warns(RoundingNoiseWarning, match="collinear but for rounding"):
        test(*samples)


@pytest.mark.parametrize("test", T2_TESTS)
def test_the_warning_names_the_columns(test):
    rng = np.random.default_rng(1)
    x, y = (pd.DataFrame(rng.normal(9, 3, (20, 2)), columns=["age", "c"]) for _ in "xy")
    with pytest.warns(RoundingNoiseWarning, match="columns 'c', 'f' are collinear"):
        test(*(each.assign(f=each.c * 1.8 + 32) for each in (x, y)))
    with pytest.warns(RoundingNoiseWarning, match="columns 'c', 'f' are collinear"):
        test(*(each.assign(f=each.c.astype("float32")) for each in (x, y)))
    with pytest.warns(RoundingNoiseWarning, match="column 'k' is constant"):
        test(*(each.assign(k=(each.c + 7.1) - each.c) for each in (x, y)))


def test_standardised_rows_warn_in_the_profile_test():
    rows = np.random.default_rng(2).normal(size=(2, 10, 5))
    with pytest.warns(RoundingNoiseWarning, match="rows' variances"):
        crosst2.profile_variance(*rows / rows.std(axis=2, keepdims=True))


@pytest.mark.parametrize(
    "made",
    [
        lambda z: np.round(100 + 15 * z, 1),
        lambda z: 1e12 + z,
        lambda z: 1e15 + np.rint(3 * z),
        lambda z: z * [1e-200, 1, 1e200],
        lambda z: z - z.mean(axis=1, keepdims=True),
        lambda z: z[..., :1] + 1e-10 * z,
        lambda z: (1000 + z).astype(np.float32),
        lambda z: np.exp(8 * z),
        lambda z: z > 0,
    ],
)
def test_sound_data_gives_no_warning(made):
    x, y = made(np.random.default_rng(3).normal(size=(2, 25, 3)))
    results = [test(x, y) for test in (*T2_TESTS, crosst2.profile_variance)]
    results += [test(x[:, 0], y[:, 0]) for test in T_TESTS]
    assert all(0 <= result.pvalue <= 1 for result in results)


def test_one_constant_group_gives_no_warning_where_the_other_varies():
    assert crosst2.ttest_ind((U + 0.3) - U, U, equal_var=False).df == pytest.approx(4, rel=1e-12)
