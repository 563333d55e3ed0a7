import numpy as np
import pytest

import crosst2
from crosst2.oracle import box as oracle
from tests.helpers.answers import fields_of

X, Y = np.random.default_rng(0).normal(size=(2, 1000, 2))


def test_a_statistic_whose_determinant_powers_would_overflow():
    result = crosst2.box_m(X, 3 * Y)
    assert 1900 < result.statistic < 2200
    assert fields_of(result) == oracle.box_m(X, 3 * Y)


def test_equal_and_almost_equal_covariances():
    assert tuple(crosst2.box_m(X, X[::-1])) == (0.0, 1.0)
    nudged = X * (1 + 2.0**-50)
    assert fields_of(crosst2.box_m(X, nudged)) == oracle.box_m(X, nudged)


def test_each_group_must_have_full_rank():
    with pytest.raises(crosst2.NoAnswerError, match="of y is singular: column 1 is collinear"):
        crosst2.box_m(X, Y[:, [0, 0]])
    with pytest.raises(crosst2.NoAnswerError, match="at least 3 in each"):
        crosst2.box_m(X, Y[:2])
