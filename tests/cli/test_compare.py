import json
import shutil
from xml.etree import ElementTree

import pytest

import crosst2
from tests.helpers.answers import ROOT

TABLE = "y,n,g,ok\n1.5,1,b,TRUE\n,2,a,FALSE\n2.25,3,,TRUE\n0.1,4,b,FALSE\n"


@pytest.fixture
def port(folder):
    shutil.copytree(ROOT / "examples" / "port", folder, dirs_exist_ok=True)


def test_the_worked_example_in_three_languages(cli, port, folder):
    sound = "anova.py:one_way", "anova.jl:one_way"
    done = cli(
        *("compare", "anova.R:one_way", *sound, "anova.py:draft", "--inputs", "cases.py:cases"),
        *("--exact", "anova.jl:one_way", "--out", "out"),
    )
    assert done.status == 1, done.err
    report = crosst2.Report.read("out")
    assert {(each.implementation, each.cause) for each in report.findings} == {
        ("anova.py:draft", "tail-cancellation"),
        ("anova.py:draft", "constant-factor"),
    }
    for name in "anova.R:one_way", *sound:
        members = report.case("weak effect").results[name].members
        assert list(members) == ["F", "df", "p", "sd"]
        assert all(abs(member.exact_ulps) < 50 for member in members.values())
    assert "settled, not certified" in done.out
    assert "n/(n − 1)" in (folder / "out" / "report.md").read_text()
    assert ElementTree.parse("out/junit.xml").findall(".//failure")
    assert json.loads((folder / "out" / "report.json").read_text())["passed"] is False


def test_a_table_reaches_r_as_its_own_reader_would_give_it(cli, folder):
    (folder / "t.csv").write_text(TABLE)
    (folder / "f.R").write_text(
        'own <- function() read.csv("t.csv", stringsAsFactors = TRUE, na.strings = "")\n'
        "told <- function(d) list(d, sapply(d, class), levels(d$g))\n"
        "expected <- function(...) told(own())\n"
    )
    done = cli("compare", "f.R:expected", "f.R:told", "--data", "t.csv")
    assert done.status == 0, done.out + done.err


def test_each_arg_is_a_vector_a_matrix_or_a_frame(cli, folder):
    (folder / "t.csv").write_text(TABLE)
    (folder / "f.py").write_text(
        "def told(*given): return [f'{type(each).__name__} {each.shape}' for each in given]\n"
        "def expected(*given):\n"
        "    return ['Categorical (4,)', 'ndarray (4, 2)', 'DataFrame (4, 2)', 'ndarray (4,)']\n"
    )
    columns = "--arg", "n", "--arg", "y,n", "--arg", "y,g", "--arg", "g"
    done = cli(
        "compare", "f.py:expected", "f.py:told", "--call", "g, y, z, n", "--data", "t.csv", *columns
    )
    assert done.status == 0, done.out + done.err


def test_call_and_fields_belong_to_the_function_before_them(cli, port, folder):
    (folder / "f.py").write_text(
        "def squares(x, scale=1): return {'total': scale * sum(x * x)}\n"
        "def dot(x): return {'product': 2 * (x @ x)}\n"
    )
    done = cli(
        *("compare", "f.py:squares", "--call", "mpg, scale=2"),
        *("--exact", "f.py:dot", "--fields", "total=product"),
        *("f.py:dot", "--fields", "total=1", "--data", "cars.csv", "--arg", "mpg"),
    )
    assert done.status == 0, done.out + done.err
    assert crosst2.Report.read("reports").case("cars").results["f.py:dot"].members["total"].exact


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("anova.py:one_way --data cars.csv", "two functions"),
        ("anova.py:one_way anova.py:draft", "--data --inputs"),
        ("anova.py:one_way anova.py:draft --data cars.csv --arg mgp", "mgp"),
        ("anova.py:one_way anova.py:draft --inputs cases.py:none", "no function none"),
        ("anova.py:one_way anova.py:draft --inputs anova.R:one_way", "needs a Python function"),
        ("anova.py:one_way anova.py:draft --inputs cases.py:cases --arg y", "goes with --data"),
        ("anova.py:one_way anova.py:draft --data cars.csv --baseline reports", "overwrite"),
    ],
)
def test_bad_usage_is_named(cli, port, words, told):
    done = cli("compare", *words.split())
    assert done.status == 2
    assert told in done.err
