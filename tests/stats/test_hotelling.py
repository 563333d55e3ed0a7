import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import crosst2
from crosst2 import errors
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import hard_samples
from crosst2.oracle import hotelling as oracle
from tests.helpers.answers import KNOWN, KNOWN_IDS, assert_fields, fields_of, known_inputs

# Many inputs here are meant to be at the edge of singular.
pytestmark = [
    pytest.mark.filterwarnings("ignore::crosst2.errors.RoundingNoiseWarning"),
    pytest.mark.usefixtures("fast_route"),
]

METHODS = ("pooled", "yao", "nvm", "ky")
X, Y = np.array(KNOWN[3]["x"]), np.array(KNOWN[3]["y"])

seeded = st.builds(
    lambda seed, p: hard_samples(Draws(seed), p)[:2], st.integers(), st.integers(1, 9)
)
any_double = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-3, 3).map(float)
arbitrary = st.integers(1, 3).flatmap(
    lambda p: st.tuples(
        *[
            arrays(
                float,
                st.tuples(st.integers(1, 5), st.just(p)),
                elements=any_double,
                fill=st.nothing(),
            )
        ]
        * 2
    )
)


def outcome(compute):
    try:
        return compute()
    except errors.NoAnswerError:
        return "no answer"


@pytest.mark.parametrize("case", KNOWN, ids=KNOWN_IDS)
def test_known_answers_are_correctly_rounded(case):
    for procedure, exact in case["exact"].items():
        inputs, name = known_inputs(case, procedure), procedure.replace("-", "_")
        if hasattr(crosst2, name):
            result = getattr(crosst2, name)(**inputs)
        else:
            result = crosst2.hotelling_ind(**inputs, method=procedure.partition("-")[2])
        assert_fields(fields_of(result), exact)


@given(seeded | arbitrary, st.sampled_from(METHODS))
def test_agrees_with_the_oracle(samples, method):
    exact = getattr(oracle, f"hotelling_{'ind' if method == 'pooled' else method}")
    ours = outcome(lambda: fields_of(crosst2.hotelling_ind(*samples, method)))
    assert ours == outcome(lambda: exact(*samples))


@given(seeded | arbitrary)
def test_one_sample_and_paired_agree_with_the_oracle(samples):
    x, y = (sample[: min(map(len, samples))] for sample in samples)
    assert outcome(lambda: fields_of(crosst2.hotelling_1samp(x, y[0]))) == outcome(
        lambda: oracle.hotelling_1samp(x, y[0])
    )
    assert outcome(lambda: fields_of(crosst2.hotelling_rel(x, y, x[0]))) == outcome(
        lambda: oracle.hotelling_rel(x, y, x[0])
    )


@given(seeded, st.integers(-200, 200), st.randoms())
def test_invariances_hold_to_the_last_bit(samples, exponent, random):
    x, y = samples
    result = crosst2.hotelling_ind(x, y)
    order = random.sample(range(len(x)), len(x))
    scales = 2.0 ** np.linspace(exponent, -exponent, x.shape[1]).round()
    assert crosst2.hotelling_ind(x[order], y) == result
    assert crosst2.hotelling_ind(y, x) == result
    assert crosst2.hotelling_ind(x * scales, y * scales) == result
    assert crosst2.hotelling_ind(np.asfortranarray(x), y[::-1]) == result


def test_degrees_of_freedom_that_all_but_vanish():
    x, y = [[0, 0], [1e60, 1e60]], [[1, 2], [3, 1]]
    for method in "nvm", "yao":
        exact = getattr(oracle, f"hotelling_{method}")(x, y)
        assert fields_of(crosst2.hotelling_ind(x, y, method)) == exact
    assert oracle.hotelling_nvm(x, y)["df2"] < 1e-100


def test_a_tiny_column_is_not_dropped():
    x = np.column_stack([[1, 2, 3, 4, 6], [2e-9, 1e-9, 5e-9, 3e-9, 4e-9]])
    assert crosst2.hotelling_1samp(x).t2 == 20.444444444444446


def test_equal_means():
    result = crosst2.hotelling_ind(X, X[::-1])
    assert (result.t2, result.pvalue, result.logpvalue) == (0.0, 1.0, 0.0)
    with pytest.raises(errors.NoAnswerError, match="0/0"):
        crosst2.hotelling_ind(X, X, "yao")


def test_a_statistic_halfway_between_two_doubles_goes_to_the_even_one():
    # T² is 94906267², an odd number of 54 bits, reached through thirds.
    result = crosst2.hotelling_1samp([3 * 94906267 - 3, 3 * 94906267 + 3])
    assert result.t2 == float(94906267**2)


@pytest.mark.parametrize(
    ("x", "y", "error", "words"),
    [
        (np.eye(5)[:2], np.eye(5)[2:], errors.TooFewRowsError, "5 columns need at least 7 rows"),
        (X * [1, 0, 1], Y * [1, 0, 1], errors.SingularCovarianceError, "column 1 has no variance"),
        (
            X,
            np.where(Y[2, 1] == Y, np.nan, Y),
            errors.NonFiniteError,
            "y holds NaN in row 2, column 1",
        ),
        (np.where(X[0, 0] == X, np.inf, X), Y, errors.NonFiniteError, "x holds infinity"),
        (X, Y[:, :2], errors.InputError, "same columns"),
        (X, Y[:0], errors.TooFewRowsError, "y has no complete row"),
        (X + 0j, Y, errors.InputError, "real numbers"),
        ([["1", "2"]], Y, errors.InputError, "real numbers"),
        ([[1, 2], [3]], Y, errors.InputError, "equal length"),
        (X[None], Y, errors.InputError, "rows and columns"),
    ],
)
def test_bad_input_names_its_cause(x, y, error, words):
    with pytest.raises(error, match=words) as raised:
        crosst2.hotelling_ind(x, y)
    assert isinstance(raised.value, ValueError)


def test_data_frames_name_their_columns():
    x, y = (
        pd.DataFrame(np.round(m[:, :2] * 64), columns=["a", "b"]).eval("total = a + b")
        for m in (X, Y)
    )
    with pytest.raises(
        errors.SingularCovarianceError, match="'total' is collinear with columns 'a', 'b'"
    ):
        crosst2.hotelling_ind(x, y)
    with pytest.raises(errors.InputError, match="column 'kind'"):
        crosst2.hotelling_1samp(x.assign(kind="u"))


def test_omit_drops_whole_rows_and_pairs_and_changes_no_input():
    holed = X.copy()
    holed[0, 1] = np.nan
    holed.flags.writeable = False
    nullable, masked = pd.DataFrame(holed).convert_dtypes(), np.ma.masked_array(X, np.isnan(holed))
    for x in holed, nullable, masked:
        assert crosst2.hotelling_ind(x, Y, nan_policy="omit") == crosst2.hotelling_ind(X[1:], Y)
    paired = crosst2.hotelling_rel(holed, Y[: len(X)], nan_policy="omit")
    assert paired == crosst2.hotelling_rel(X[1:], Y[1 : len(X)])


def test_results_are_frozen_and_unpack_and_pickle():
    result = crosst2.hotelling_ind(X, Y)
    assert tuple(result) == (result.statistic, result.pvalue)
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(AttributeError):
        result.t2 = 0
