import re
import subprocess
import sys

import pytest

from crosst2.bridges.launchers import find_julia
from tests.helpers.functions import SOURCES


@pytest.mark.parametrize(
    ("implementation", "suffix"),
    [("mine.py:t2", "py"), ("mine.R:t2", "R"), ("julia/textbook", "jl")],
)
def test_the_script_is_small_and_shows_the_fault_by_itself(cli, folder, implementation, suffix):
    for kind, source in SOURCES.items():
        (folder / f"mine.{kind}").write_text(source)
    done = cli(
        "hunt", "--impl", implementation, "--cases", 25, "--expect", "overflow,ill-conditioned"
    )
    assert (done.status, "Worst: tail-cancellation" in done.out) == (1, True), done.err
    for kind in SOURCES:
        (folder / f"mine.{kind}").unlink()

    script = folder / f"reports/hunt-hotelling-ind.{suffix}"
    text = script.read_text()
    assert "crosst2" not in text
    inputs = re.search(r"^input_x.*?\n\n", text, re.DOTALL | re.MULTILINE)[0]
    assert len(inputs.splitlines()) < 25
    program = {"py": sys.executable, "R": "Rscript", "jl": find_julia()}[suffix]
    ran = subprocess.run([program, script], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (1, "")
    found, exact = (float(ran.stdout.split()[place]) for place in (1, -1))
    assert f"pvalue is {found!r}, not {exact!r}" in done.out


def test_the_script_loads_a_package_and_calls_it_as_told(cli):
    welch = ("--impl", "stats::t.test", "--call", "x, y, var.equal=FALSE")
    assert cli("hunt", *welch, "--procedure", "ttest-ind", "--cases", 3, "--out", "a.R").status == 1
    ran = subprocess.run(["Rscript", "a.R"], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr, "but it should be" in ran.stdout) == (1, "", True)


def test_a_seed_repeats_and_a_mended_function_passes_its_script(cli, folder):
    (folder / "mine.py").write_text(SOURCES["py"])
    hunt = ("hunt", "--impl", "mine.py:t2", "--cases", 15, "--seed", 4, "--expect", "overflow")
    cli(*hunt, "--out", "a.py")
    cli(*hunt, "--out", "b.py")
    script = (folder / "a.py").read_text()
    assert script == (folder / "b.py").read_text()
    (folder / "a.py").write_text(script.replace("1 - stats.f.cdf", "stats.f.sf"))
    assert subprocess.run([sys.executable, "a.py"], capture_output=True).returncode == 0
    assert "overwrite" in cli(*hunt, "--out", "mine.py").err


def test_nothing_is_found_in_crosst2_itself(cli, folder):
    done = cli("hunt", "--impl", "python/crosst2", "--procedure", "ttest-welch", "--seconds", 0.5)
    assert (done.status, "Nothing was beyond budget" in done.out) == (0, True)
    assert not (folder / "reports").exists()
