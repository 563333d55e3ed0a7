from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from crosst2.bridges.outcome import read_outcome
from crosst2.bridges.python_runtime import call

FIELDS = ("t2", "statistic", "df1", "df2", "pvalue")
ALL = {"t2": 5.0, "statistic": 2.0, "df1": 3.0, "df2": 9.0, "pvalue": 0.5}


@pytest.mark.parametrize(
    ("result", "values"),
    [
        (ALL | {"note": "text"}, ALL),
        (SimpleNamespace(t2=5, statistic=np.float32(2), df=(3, 9), pvalue=np.array([[0.5]])), ALL),
        (pd.DataFrame([{"T2": 5, "F": 2, "df1": 3, "df2": 9, "pval": 0.5}]), ALL),
        ((2.0, 0.5), {"statistic": 2.0, "pvalue": 0.5}),
        ({"F": 7.0, "statistic": 2.0, "pvalue": None}, {"statistic": 2.0}),
    ],
)
def test_the_usual_python_results_are_understood(result, values):
    assert read_outcome(call(lambda: result, [0]), FIELDS).values == values


@pytest.mark.parametrize(
    "result",
    [
        None,
        "text",
        0.5,
        {"pvalue": "low"},
        {"pvalue": [1, 2, 3]},
        {"pvalue": (0.1, 0.2)},
        {"other": 1},
    ],
)
def test_nonsense_is_a_crash(result):
    assert read_outcome(call(lambda: result, [0]), FIELDS).status == "crashed"


def test_an_htest_is_read_by_its_labels():
    reply = ["ok", "statistic:1:T2", 5.0, "statistic:2:F", 2.0, "parameter:1:df1", 3.0]
    reply += ["parameter:2:df2", 9.0, "p.value", 0.5, "method", "character"]
    assert read_outcome(reply, FIELDS).values == ALL
