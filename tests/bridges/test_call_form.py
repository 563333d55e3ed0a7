import numpy as np
import pytest

from crosst2 import InputError
from crosst2.bridges.call_form import CallForm, parse_fields

INPUTS = {"x": np.array([[1.0], [2.0]]), "y": np.array([[3.0]])}


def arguments(text, language="python", **options):
    return CallForm.parse(text, language).arguments(INPUTS, options)


@pytest.mark.parametrize(
    ("word", "value"),
    [
        *((word, True) for word in ("TRUE", "True", "true")),
        *((word, None) for word in ("NULL", "None", "nothing")),
        ("-1e-3", -0.001),
        ("3", 3),
        ("'a, b=\"c\"'", 'a, b="c"'),
        ("\"system('ls')\"", "system('ls')"),
        (":left", "left"),
    ],
)
def test_literals_in_any_spelling(word, value):
    assert arguments(f"y, x, var.equal = {word}").keywords == {"var.equal": value}


def test_a_whole_number_is_a_double_in_r_alone():
    kinds = [
        type(arguments("n=3", language).keywords["n"]) for language in ("python", "r", "julia")
    ]
    assert kinds == [int, float, int]
    assert arguments("mu=c(1, 2.5)").keywords["mu"].tolist() == [1, 2.5]


def test_data_is_x_on_y_and_group_its_labels():
    data, group = arguments("data, group").positional
    assert (data.tolist(), group.tolist()) == ([[1], [2], [3]], [1, 1, 2])


def test_an_option_may_go_under_another_name():
    assert arguments("x, side=alternative", alternative="less")[1:] == ({"side": "less"}, {})
    assert arguments("x, side=alternative")[1:] == ({}, {})
    assert arguments("x", alternative="less")[1:] == ({}, {"alternative": "less"})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x, t(y)", "neither an input's name nor a literal"),
        ("x, a=__import__('os')", "neither an input's name nor a literal"),
        ("x, a=1+1", "neither an input's name nor a literal"),
        ("a=1, x", "follows a keyword"),
        ("a=1, a=2", "given twice"),
        ("x, z", "no input for --call named 'z'"),
        ("x, method=exact", "or quote it"),
    ],
)
def test_a_call_is_never_evaluated(text, words):
    with pytest.raises(InputError, match=words):
        CallForm.parse(text, "r").check(INPUTS)


@pytest.mark.parametrize("text", ["t2", "=1", "t2=1,t2=2"])
def test_bad_fields(text):
    with pytest.raises(InputError, match="--fields"):
        parse_fields(text)
