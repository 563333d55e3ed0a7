import signal
import subprocess
import sys
from threading import Thread
from xml.etree import ElementTree

import pytest

import crosst2
from crosst2.report import output
from crosst2.support.files import write_together
from tests.helpers.answers import ROOT
from tests.helpers.functions import cancelling, random_cases

HOSTILE = '</script><img src=x onerror="alert(1)"> | *b* [c](d) \x1b[2J ]]> &amp;\n# h'


def test_users_text_stays_text(folder):
    def refuses(x, y):
        if len(x) == len(case.inputs["x"]):
            raise ValueError(HOSTILE)
        return cancelling(x, y)

    case = crosst2.Case(HOSTILE, "hotelling-ind", random_cases(1)[0].inputs, note=HOSTILE)
    report = crosst2.validate([case, "blog"], {HOSTILE: refuses})
    report.write(folder)
    assert crosst2.Report.read(folder).cases[0].id == HOSTILE
    assert (
        ElementTree.parse("junit.xml").find(".//testcase").get("name").startswith("</script><img")
    )
    markdown = (folder / "report.md").read_text()
    assert r"\| \*b\* \[c\](d)" in markdown
    assert not any(markup in markdown for markup in ("<img", "\n# h", "\x1b"))
    assert not any(markup in (folder / "report.html").read_text() for markup in ("<img", "\x1b"))
    assert "\x1b" not in report.summary()


def test_an_interrupted_write_keeps_the_earlier_report(folder, monkeypatch):
    crosst2.validate("blog", cancelling).write(folder)
    before = {path.name: path.read_bytes() for path in folder.iterdir()}

    def interrupted(report):
        yield "half"
        raise KeyboardInterrupt

    monkeypatch.setattr(output, "junit_pieces", interrupted)
    with pytest.raises(KeyboardInterrupt):
        crosst2.validate("published", cancelling).write(folder)
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == before


KILLED_WRITER = """
import os, pathlib, signal, sys
from crosst2.support.files import write_together

steps = iter(range(int(sys.argv[1]), -99, -1))
signal.signal(signal.SIGTERM, signal.default_int_handler)

def fatal(act):
    def step(*arguments, **options):
        if next(steps) == 0:
            os.kill(os.getpid(), int(sys.argv[2]))
        return act(*arguments, **options)
    return step

pathlib.Path.replace, pathlib.Path.unlink = fatal(pathlib.Path.replace), fatal(pathlib.Path.unlink)
write_together(pathlib.Path("."), dict.fromkeys("abc", "new"))
"""


@pytest.mark.parametrize("step", range(5))
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_killed_writer_leaves_the_files_of_one_run(folder, step, stop):
    write_together(folder, dict.fromkeys("abc", "old"))
    words = [sys.executable, "-c", KILLED_WRITER, str(step), str(int(stop))]
    assert subprocess.run(words, capture_output=True, check=False).returncode < 0
    left = {path.name: path.read_text() for path in folder.glob("[abc]")}
    assert len(set(left.values())) == 1
    assert "a" in left if stop == signal.SIGKILL else len(left) == 3
    write_together(folder, dict.fromkeys("abc", "next"))
    assert sorted(path.name for path in folder.iterdir()) == ["a", "b", "c"]


def test_a_second_writer_waits_for_the_first(folder):
    second = Thread(target=write_together, args=(folder, dict.fromkeys("ab", "second")))

    def slowly():
        second.start()
        second.join(0.3)
        yield "first"

    write_together(folder, {"a": ["first"], "b": slowly()})
    second.join()
    assert [path.read_text() for path in folder.iterdir()] == ["second", "second"]


def test_the_sample_report_is_current():
    sample = crosst2.Report.read(ROOT / "reports/sample")
    today = crosst2.validate("blog", cancelling)
    assert sample.passed
    for old, new in zip(sample.cases, today.cases, strict=True):
        assert (old.id, old.exact) == (new.id, new.exact)
        assert old.budget_ulps("pvalue") == pytest.approx(
            new.budget_ulps("pvalue"), rel=0.01, abs=0
        )
