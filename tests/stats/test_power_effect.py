import numpy as np
import pandas as pd
import pytest

import crosst2

COV = pd.DataFrame([[1.0, 0.0], [0.0, 100.0]], index=["a", "b"], columns=["a", "b"])
MEANS = pd.Series({"b": 5, "a": 0.1})


@pytest.mark.parametrize(
    ("means", "cov"),
    [
        (MEANS, COV),
        (MEANS.to_dict(), COV),
        (MEANS.to_frame("difference"), COV),
        (MEANS.to_frame().T, COV),
        (next(MEANS.to_frame().T.itertuples(index=False)), COV),
        (MEANS.rename(str.upper), COV),
        (MEANS, COV.iloc[::-1]),
        (MEANS, COV.iloc[:, ::-1]),
        (MEANS, COV.reset_index(drop=True)),
        (MEANS, COV.set_axis([0, 1], axis=1)),
        (MEANS, [COV["a"], COV["b"]]),
        ([0.1, 5], COV.iloc[::-1]),
        (MEANS, np.diag([100, 1])),
        (MEANS, pd.DataFrame(np.diag([100, 1]))),
        (pd.Series([5, 0.1], index=[1, 0]), pd.DataFrame(np.diag([1, 100])).iloc[::-1]),
    ],
)
def test_labels_are_matched_where_both_have_them(means, cov):
    assert crosst2.hotelling_sample_size(means, cov, 0.8).n == 41


@pytest.mark.parametrize(
    ("means", "cov", "words"),
    [
        ({"a": 1, "c": 2}, COV, "only cov has 'b', and only mean_diff has 'c'"),
        ({"a": 1}, COV, "only cov has 'b'"),
        (MEANS, COV.set_axis(["a", "c"]), "only its index has 'c'"),
        (MEANS, COV.assign(b=[0.5, 100]), r"entries \('a', 'b'\)"),
        (np.ma.array([1, 2], mask=[0, 1]), COV, "NaN"),
        ([1, pd.NA], COV, "NaN"),
        ([], COV, "at least one number"),
    ],
)
def test_what_does_not_fit_is_named(means, cov, words):
    with pytest.raises(crosst2.InputError, match=words):
        crosst2.hotelling_power(means, cov, 20)


@pytest.mark.filterwarnings("ignore::crosst2.RoundingNoiseWarning")
def test_large_integers_are_exact():
    big = 2**60
    assert crosst2.hotelling_power([0, 1], [[big, big], [big, big + 4]], 20).effect_size == 0.5


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_matrix_that_is_singular_but_for_rounding_warns(kind):
    cov = np.array([[1, 1], [1, np.nextafter(kind(1), kind(2))]], dtype=kind)
    with pytest.warns(crosst2.RoundingNoiseWarning, match="columns 0, 1 .* collinear"):
        crosst2.hotelling_power([1, 2], cov, 20)


@pytest.mark.filterwarnings("error")
def test_a_high_correlation_or_unlike_scales_do_not_warn():
    for cov in [[1, 1 - 1e-12], [1 - 1e-12, 1]], np.diag([1e-300, 1e300]):
        assert crosst2.hotelling_power([1, 0], cov, 20).power == 1
