from collections import Counter

import numpy as np
import pytest
from hyppo.tools.common import _PermTree
from scipy import stats

import crosst2
from crosst2.independence import RV, Dcorr
from crosst2.independence.blocks import Blocks


def drawn(labels, count=2000):
    orders = Blocks(labels, len(labels)).orders(np.random.default_rng(0), count)
    return Counter(map(tuple, orders.tolist()))


@pytest.mark.parametrize(
    ("labels", "orders"),
    [
        ([7, 3, 3, 7], 8),
        ([-1, -2, -1, -2, -2, -1], 36),
        ([4, -1, 2, 2, 4, -1], 16),
        ([[0, -1], [1, -2], [0, -2], [1, -1], [2, -1], [2, -2]], 6),
        ([[-1, 0], [-1, 1], [-2, 5], [-2, 5]], 4),
    ],
)
def test_each_allowed_order_is_equally_likely(labels, orders):
    counts = drawn(labels)
    assert len(counts) == orders
    assert stats.chisquare(list(counts.values())).pvalue > 0.001
    if labels[-1] != [-2, 5]:  # hyppo cannot hold blocks that are divided differently.
        tree = _PermTree(np.array(labels))
        assert {tuple(tree.permute_indices()) for _ in range(50)} <= set(counts)


def test_texts_are_labels_and_fixed_blocks_may_differ_in_size():
    assert drawn(["b", "a", "a", "b"]) == drawn([7, 3, 3, 7])
    assert set(drawn([-1, -2, -2])) == {(0, 1, 2), (0, 2, 1)}


def test_blocks_remove_the_dependence_that_a_site_makes():
    site = np.repeat([-1, -2, -3], 10)
    x, y = 5 * site + np.random.default_rng(1).normal(size=(2, 30))
    assert Dcorr().test(x, y).pvalue < 1e-5
    assert Dcorr().test(x, y, perm_blocks=site, random_state=1).pvalue > 0.05


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        ([0, 0, 1], "each of the 4"),
        ([0, 0, 0, 1], "differ in size"),
        ([[0, 0], [0, 0], [1, 0], [1, 1]], "column 0 .* structure"),
        ([0, 0, np.nan, np.nan], "none missing"),
        (["a", "a", None, None], "none missing"),
    ],
)
def test_blocks_that_cannot_be_exchanged_are_refused(labels, words):
    with pytest.raises(crosst2.InputError, match=words):
        RV().test(range(4), range(4), perm_blocks=labels)
