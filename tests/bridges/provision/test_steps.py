import re
import sys
from pathlib import Path

import pytest

from crosst2.bridges.provision import steps
from crosst2.bridges.provision.steps import run_step

pytestmark = pytest.mark.usefixtures("programs")


def python(code):
    return [sys.executable, "-S", "-c", code]


def test_a_failure_shows_its_cause_and_its_log(capsys, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    assert not run_step("fetching", python("print('Locating Julia'); raise OSError('no route')"))
    said = capsys.readouterr().err
    assert "fetching failed (exit status 1)" in said
    assert "OSError: no route" in said and "Locating" not in said
    log = Path(re.search("the full log is (.*)", said)[1]).read_text()
    assert log.rindex("Locating Julia") < log.index("Traceback")


def test_a_compilers_error_is_not_lost_behind_pips(capsys):
    cause = "_api.c:57:14: fatal error: Python.h: No such file or directory"
    lines = ["error: subprocess-exited-with-error", cause, *["copying a file"] * 40]
    lines += ["error: command 'gcc' failed", "note: This is likely not a problem with pip."]
    assert not run_step("building", python(f"print(*{lines}, sep='\\n'); raise SystemExit(1)"))
    said = capsys.readouterr().err
    assert cause in said and "copying" not in said


def test_a_long_step_shows_its_latest_line(capsys, monkeypatch):
    shown = []

    def remark(text):
        shown.append(text)
        if "downloaded 5 MB" in text:
            Path("seen").touch()

    monkeypatch.setattr(steps, "LINE_SECONDS", 0.01)
    monkeypatch.setattr(steps, "remark", remark)
    wait = "for _ in range(3000): os.path.exists('seen') or time.sleep(0.01)"
    assert run_step("fetching", python(f"import os, time\nprint('downloaded 5 MB')\n{wait}"))
    assert re.fullmatch(r"  fetching, \d+ s: downloaded 5 MB", shown[-1])


def test_a_missing_program_and_an_unwritable_cache_are_no_crash(capsys, folder):
    (folder / "cache").write_text("a file")
    assert not run_step("fetching", ["absent"])
    assert "cannot run absent: No such file" in capsys.readouterr().err
