import json
from xml.etree import ElementTree

import pytest

import crosst2
from crosst2.report import output
from tests.helpers.answers import ROOT
from tests.helpers.functions import cancelling, random_cases

HOSTILE = '</script><img src=x onerror="alert(1)"> | *b* [c](d) \x1b[2J ]]> &amp;\n# h'


def test_users_text_stays_text(folder):
    def refuses(x, y):
        raise ValueError(HOSTILE)

    case = crosst2.Case(HOSTILE, "hotelling-ind", random_cases(1)[0].inputs, note=HOSTILE)
    report = crosst2.validate(case, {HOSTILE: refuses})
    report.write(folder)
    assert crosst2.Report.read(folder).cases[0].id == HOSTILE
    assert (
        ElementTree.parse("junit.xml").find(".//testcase").get("name").startswith("</script><img")
    )
    markdown = (folder / "report.md").read_text()
    assert r"\| \*b\* \[c\](d)" in markdown
    assert not any(markup in markdown for markup in ("<img", "\n# h", "\x1b"))
    assert "<img" not in (folder / "report.html").read_text()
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


def test_a_stored_report_of_format_1_opens_whole():
    # Recorded from the first release. It must never be written again.
    path = ROOT / "tests/data/report-format-1.json"
    stored, report = json.loads(path.read_text()), crosst2.Report.read(path)
    assert report.passed == stored["passed"]
    for before, after in zip(stored["cases"], report.to_dict()["cases"], strict=True):
        assert {key: after[key] for key in before} == before


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[]", "not a crosst2 report"),
        ('{"format": 2}', "upgrade"),
        ('{"format": 1}', "lacks 'environment'"),
        ('{"form', "not JSON"),
    ],
)
def test_what_is_not_a_report(folder, text, words):
    (folder / "report.json").write_text(text)
    with pytest.raises(crosst2.InputError, match=words):
        crosst2.Report.read(folder)


def test_the_sample_report_is_current():
    sample = crosst2.Report.read(ROOT / "reports/sample")
    today = crosst2.validate("blog", cancelling)
    assert sample.passed
    for old, new in zip(sample.cases, today.cases, strict=True):
        assert (old.id, old.exact) == (new.id, new.exact)
        assert old.budget_ulps("pvalue") == pytest.approx(
            new.budget_ulps("pvalue"), rel=0.01, abs=0
        )
