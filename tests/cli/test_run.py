import json
import re
from xml.etree import ElementTree

import pytest

from tests.helpers.answers import ROOT
from tests.helpers.functions import SOURCES

IRIS = ROOT / "examples/iris.csv"
TIME = re.compile(r' time="[\d.]+"')
OWN = ("run", "--suite", "blog", "--impl", "mine.py:t2")


@pytest.fixture
def mine(folder):
    for suffix, source in SOURCES.items():
        (folder / f"mine.{suffix}").write_text(source)


def stored(folder, name="reports"):
    return json.loads((folder / name / "report.json").read_text(), parse_constant=pytest.fail)


def test_users_functions_fail_the_gate_with_a_named_cause(cli, folder, mine, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(folder / "step.md"))
    (folder / "step.md").write_text("earlier step\n")
    done = cli(*OWN, "--impl", "mine.R:t2")
    assert done.status == 1
    assert "mine.R:t2: tail-cancellation in 4 cases" in done.out
    assert "lower.tail=FALSE" in done.out

    report = stored(folder)
    assert (report["format"], report["passed"]) == (1, False)
    record = report["implementations"][1]
    assert [record[key] for key in ("id", "language", "status", "bridge")] == [
        "mine.R:t2",
        "r",
        "ran",
        "rpy2",
    ]
    assert record["members"]["df2"] == "parameter.denom df"
    case = report["cases"][0]
    assert (case["id"], case["exact"]["pvalue"]) == ("blog/iris-sepal", 1.1259783253998617e-06)
    result = case["results"]["mine.R:t2"]
    assert (result["verdict"], result["causes"]) == ("beyond-budget", ["tail-cancellation"])
    assert (result["ulps"]["pvalue"], result["ulps"]["df2"]) in {(316594, 0), (-207694, 0)}
    assert (
        float.fromhex(result["hex"]["pvalue"])
        == float(result["decimal"]["pvalue"])
        == result["values"]["pvalue"]
    )
    apart = result["ulps"]["pvalue"] - case["results"]["mine.py:t2"]["ulps"]["pvalue"]
    assert case["pairwise_ulps"]["mine.py:t2"]["mine.R:t2"]["pvalue"] == apart

    assert len(ElementTree.parse(folder / "reports/junit.xml").findall(".//failure")) == 8
    assert (folder / "step.md").read_text().startswith("earlier step\n# Numerical agreement report")


def test_expected_findings_pass_and_stale_ones_are_reported(cli, mine):
    done = cli(*OWN, "--expect", "mine.py:t2=tail-cancellation", "--expect", "overflow")
    assert done.status == 0
    assert "Expected but no longer found in mine.py:t2: overflow" in done.out


def test_settings_are_read_from_the_nearest_pyproject(cli, folder, mine, monkeypatch):
    (folder / "pyproject.toml").write_text(
        '[tool.crosst2]\nsuites = ["blog"]\nimplementations = ["mine.py:t2"]\n'
        'out = "numbers"\nalpha = 0.01\n'
        '[tool.crosst2.expect]\n"mine.py:t2" = ["tail-cancellation"]\n'
    )
    (folder / "deeper").mkdir()
    monkeypatch.chdir(folder / "deeper")
    assert cli("run", "--alpha", "0.1").status == 0
    report = stored(folder, "numbers")
    assert (len(report["cases"]), report["alpha"]) == (4, 0.1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("suite = ['blog']", "no setting 'suite'"),
        ("alpha = 'x'", "must be a number"),
        ("suites = 1", "list of texts"),
        ("[", "cannot read"),
        ("# café", "save it as UTF-8"),
    ],
)
def test_bad_settings(cli, folder, text, words):
    (folder / "pyproject.toml").write_text(f"[tool.crosst2]\n{text}", "cp1252")
    done = cli("run")
    assert (done.status, words in done.err) == (2, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--suite nope", "no suite 'nope'"),
        ("--impl python/nope", "no implementation"),
        ("--impl mine.py", "FILE:FUNCTION"),
        ("--impl gone.py:f", "no file gone.py"),
        ("--impl mine.py:gone", "defines no function gone"),
        ("--procedure nope", "no procedure"),
        ("--require fortran", "fortran"),
        ("--expect nope", "no cause 'nope'"),
        ("--shard 3/2", "no shard 3/2"),
        ("--shard half", "I/N"),
        ("--baseline mine.py", "not JSON"),
        ("--baseline reports/report.json", "would overwrite its baseline"),
        ("--alpha 2", "alpha"),
        ("--group g", "goes with --data"),
        ("--suite tails --impl mine.py:t2", "nothing to run"),
        ("--suite blog --impl python/crosst2 --out mine.py", "cannot write"),
    ],
)
def test_bad_usage_is_status_2(cli, folder, mine, options, words):
    done = cli("run", *options.split())
    assert (done.status, words in done.err) == (2, True), done.err
    assert not (folder / "reports").exists()


def test_a_missing_runtime_is_neither_a_pass_nor_a_disagreement(cli, folder, monkeypatch):
    monkeypatch.setenv("CROSST2_JULIA", str(folder / "absent"))
    assert cli("run", "--suite", "blog", "--require", "julia").status == 3
    assert cli("run", "--suite", "blog", "--impl", "julia/textbook").status == 3
    done = cli("run", "--procedure", "profile-variance", "--suite", "published")
    assert (done.status, "Not run, as CROSST2_JULIA does not name a program" in done.out) == (
        0,
        True,
    )
    report = stored(folder)
    assert report["implementations"][-1]["status"] == "unavailable"
    assert "julia/textbook" not in report["cases"][0]["results"]
    assert (
        ElementTree.parse(folder / "reports/junit.xml").find("*[@name='julia/textbook']//skipped")
        is not None
    )


def test_shards_merge_into_the_report_of_one_run(cli, folder, mine):
    run = (
        "run",
        "--suite",
        "blog",
        "--suite",
        "published",
        "--impl",
        "mine.py:t2",
        "--expect",
        "overflow",
    )
    cli(*run, "--out", "whole")
    for index in 1, 2, 3:
        cli(*run, "--shard", f"{index}/3", "--out", f"part{index}")
    assert cli("merge", "part3", "part1/report.json", "part2", "--out", "merged").status == 1
    for name in "report.json", "report.md", "report.html", "junit.xml":
        merged, whole = ((folder / each / name).read_text() for each in ("merged", "whole"))
        assert TIME.sub("", merged) == TIME.sub("", whole)

    cli(*OWN, "--shard", "3/3", "--out", "other")
    for parts, words in {
        "part1 part3": "missing shard 2/3",
        "part1 part2 part2 part3": "twice",
        "part1 part2 other": "not of one run",
        "whole": "not a shard",
    }.items():
        done = cli("merge", *parts.split())
        assert (done.status, words in done.err) == (2, True)


def test_baseline_and_diff(cli, folder):
    source = "import crosst2\ndef f(x, y):\n    return dict(t2=crosst2.hotelling_ind(x, y).t2 * {})"
    run = ("run", "--suite", "blog", "--impl", "f.py:f", "--expect", "unexplained")
    (folder / "f.py").write_text(source.format("(1 + 1e-5)"))
    assert cli(*run, "--out", "old").status == 0
    (folder / "f.py").write_text(source.format("1.0037"))
    assert cli(*run, "--baseline", "old/report.json").status == 1
    worse, better = cli("diff", "old", "reports"), cli("diff", "reports", "old")
    assert (worse.status, "the error in t2 grew" in worse.out) == (1, True)
    assert (better.status, "4 better" in better.out) == (0, True)
    assert cli("diff", "old", "reports", "--factor", "1000").status == 0


def test_a_users_table_is_cross_validated(cli, folder, mine):
    data = ("run", "--data", IRIS, "--group", "Species", "--levels", "versicolor", "virginica")
    assert (
        cli(*data, "--columns", "1,2", "--impl", "python/crosst2", "--impl", "mine.py:t2").status
        == 1
    )
    first, *others = stored(folder)["cases"]
    assert first["exact"]["statistic"] == 15.8266009919182
    assert (list(first["results"]), len(others)) == (["python/crosst2", "mine.py:t2"], 5)
    assert cli(*data, "--columns", "1", "--impl", "python/crosst2").status == 0
    assert [case["procedure"] for case in stored(folder)["cases"]] == ["ttest-ind", "ttest-welch"]
