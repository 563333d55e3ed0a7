"""What `power` and `independence` say on standard error: progress and warnings."""

import json
import sys

import pytest

from crosst2.support import progress
from tests.helpers.answers import ROOT

GRID = ("power", "--means", 1, "--sd", 2, "--n", "5 to 24", "--json")
IRIS = ("independence", ROOT / "examples" / "iris.csv", "--x", 1, "--y", 2, "--json")
PERMUTING = (*IRIS, "--test", "rv", "--seed", 1)


@pytest.mark.parametrize(
    ("command", "unit", "last"),
    [
        (GRID, "rows", "20 of 20"),
        (PERMUTING, "permutations", "1,000 of 1,000"),
        ((*PERMUTING, "--workers", 2), "permutations", "1,000 of 1,000"),
    ],
)
def test_only_a_long_run_shows_progress(command, unit, last, cli, monkeypatch):
    monkeypatch.setattr(progress, "LINE_SECONDS", 1e9)
    short = cli(*command)
    monkeypatch.setattr(progress, "LINE_SECONDS", -1)
    long = cli(*command)
    assert last not in short.err
    assert long.err.endswith(f"crosst2: {last} {unit}\n")
    assert json.loads(long.out) == json.loads(short.out)


def test_a_terminal_gets_a_bar(cli, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "BAR_SECONDS", 0)
    assert "0/20 [" in cli(*GRID).err


def test_rare_events_get_a_remark_and_keep_their_result(cli, folder):
    (folder / "rare.csv").write_text("a,b\n" + ("0,0\n" * 40 + "250,700\n" + "0,0\n" * 9) * 2)
    done = cli("independence", "rare.csv", "--x", "a", "--y", "b", "--json")
    assert (done.status, "--no-auto" in done.err) == (0, True)
    assert -54 < json.loads(done.out)["logpvalue"] < -53


def test_a_power_table_shows_each_mean_under_its_label(cli, folder):
    (folder / "means.csv").write_text("variable,diff\nb,5\na,0.1\n")
    (folder / "cov.csv").write_text(",a,b\na,1,0\nb,0,100\n")
    printed = cli("power", "--means-file", "means.csv", "--cov", "cov.csv", "--power", 0.8).out
    assert "With 41 subjects" in printed
    assert "a b 0.1 5" in " ".join(printed.split())
