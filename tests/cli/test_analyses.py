"""The commands `test`, `power` and `independence`."""

import io
import json
import sys

import pytest

import crosst2
from crosst2.cases.datasets import iris, load
from crosst2.independence import HHG
from tests.helpers.answers import ROOT

IRIS, SLEEP, COV = (ROOT / "examples" / f"{name}.csv" for name in ("iris", "sleep", "covariance"))
TWO = ("test", IRIS, "--group", "Species", "--levels", "versicolor", "virginica")
X, Y = iris("versicolor"), iris("virginica")


@pytest.fixture
def result(cli):
    def run(*words):
        done = cli(*words, "--json")
        assert done.status == 0, done.err
        return json.loads(done.out)

    return run


def test_the_result_comes_first_and_the_rest_with_full(cli, result):
    short, full = cli(*TWO), cli(*TWO, "--full")
    assert "9.53987626478049e-31" in short.out
    assert full.out.startswith(short.out)
    for part in (
        "Means and standard",
        "determinant",
        "Pooled correlations",
        "Bartlett",
        "R²",
        "profile",
        "Bonferroni",
    ):
        assert part in full.out
    assert "versicolor: 50 rows of Sepal.Length, Sepal.Width" in short.err
    found = result(*TWO, "--full")
    assert (found["t2"], found["df"], found["box_m"]["statistic"]) == (
        355.47214519905543,
        [4, 95],
        35.03664409648547,
    )


def test_each_design_runs_its_test(result, folder):
    assert result(*TWO, "--method", "ky")["pvalue"] == crosst2.hotelling_ind(X, Y, "ky").pvalue
    assert result(*TWO, "--paired")["t2"] == crosst2.hotelling_rel(X, Y).t2
    welch = crosst2.ttest_ind(X[:, 0], Y[:, 0], equal_var=False, alternative="less")
    found = result(*TWO, "--columns", "sepal.length", "--method", "welch", "--alternative", "less")
    assert (found["statistic"], found["critical_value"]) == (
        welch.statistic,
        welch.critical_value(),
    )
    assert found["confidence_interval"][0] == "-Infinity"
    flowers = load("iris", "Sepal.Length Sepal.Width Petal.Length Petal.Width")
    one = result("test", IRIS, "--columns", 1, 2, "--popmean", "6", "-1e-3")
    assert one["t2"] == crosst2.hotelling_1samp(flowers[:, :2], [6, -1e-3]).t2
    pairs = result("test", IRIS, "--columns", 1, 2, "--paired", 3, 4)
    assert pairs["t2"] == crosst2.hotelling_rel(flowers[:, :2], flowers[:, 2:]).t2
    (folder / "x.csv").write_text("a,b\n" + "".join(f"{a},{b}\n" for a, b, *_ in X))
    (folder / "y.csv").write_text("B,A\n" + "".join(f"{b},{a}\n" for a, b, *_ in Y))
    assert result("test", "x.csv", "y.csv")["statistic"] == 15.8266009919182


def test_standard_input(result, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SLEEP.read_bytes())))
    assert f"{result('test', '--group', 'group', '--paired')['statistic']:.4f}" == "-4.0621"


def test_a_pvalue_below_the_smallest_double_is_not_printed_as_zero(cli, folder):
    (folder / "far.csv").write_text("x\n" + "1000000.1\n1000000.2\n" * 40)
    assert (
        "e-5" in cli("test", "far.csv", "--popmean", 0).out.partition("(too small for a double)")[0]
    )


def test_power(cli, result, folder):
    design = ("power", "--means", 1.88, 1.88, "--cov", COV)
    assert result(*design, "--n", 25)["power"] == 0.33787157373609283
    assert [
        row["n"] for row in result(*design, "--power", "0.8", "to", "0.9", "by", "0.1")["rows"]
    ] == [70, 91]
    (folder / "means.csv").write_text("other,gain\n5,1.88\n6,1.88\n7,\n")
    from_file = ("power", "--means-file", "means.csv", "--means-column", "gain", "--cov", COV)
    assert result(*from_file, "--n", 25, "--power", 0.8)["power"] >= 0.8
    patterned = result(
        "power",
        "--means",
        "1,-1,1",
        "--sd",
        2,
        "--correlation",
        0.5,
        "--pattern",
        "ar1",
        "--n",
        9,
        "--n2",
        7,
    )
    assert (
        patterned["power"]
        == crosst2.hotelling_power([1, -1, 1], [[4, 2, 1], [2, 4, 2], [1, 2, 4]], 9, n2=7).power
    )
    printed = cli(*design, "--n", "25 50", "--k", 1, 1.5, "--plot", "power.svg").out
    for part in "0.3379", "0.9475", "With 25 subjects", "7.53525", "0.293815":
        assert part in printed
    assert "K = 1.5" in (folder / "power.svg").read_text()


def test_independence(result, folder):
    columns = ("independence", IRIS, "--x", "Sepal.Length", "--y", "3,4")
    x, y = load("iris", "Sepal.Length"), load("iris", "Petal.Length Petal.Width")
    found = result(*columns, "--test", "HHG", "--reps", 9, "--seed", 1)
    assert (found["statistic"], found["pvalue"]) == HHG().test(x, y, reps=9, seed=1)
    assert (result(*columns)["reps"], result(*columns, "--no-auto")["reps"]) == (None, 1000)
    assert len(result(*columns, "--plot", "map.png", "--reps", 9)["opt_scale"]) == 2
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("test", IRIS), "say what to compare"),
        (("test", "absent.csv", "--popmean", 0), "cannot read absent.csv"),
        ((*TWO, "--alternative", "less"), "for one column"),
        ((*TWO, "--popmean", 0), "--popmean is for one sample"),
        ((*TWO, "--columns", "Species"), "two roles"),
        (("test", IRIS, "--popmean", 1, 2), "2 values for 4 columns"),
        (("test", IRIS, "--popmean", 1, "--full"), "--full is for two"),
        (("power", "--means", 1, "--cov", COV, "--n", 9), "lengths do not match"),
        (
            ("power", "--means", 1, 1, 1, "--sd", 1, "--correlation", -0.9, "--n", 9),
            "not positive definite",
        ),
        (("power", "--means", 1, "--sd", 1, "--n", 9, "--plot", "a.txt"), ".png"),
        (("independence", IRIS, "--x", 1, "--y", "Species"), "row 2, column 'Species'"),
    ],
)
def test_bad_input_is_one_line_and_status_2(cli, words, message):
    done = cli(*words)
    assert (done.status, done.out) == (2, "")
    assert message in done.err.splitlines()[-1]
