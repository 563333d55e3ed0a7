import json
from contextlib import suppress
from functools import reduce
from operator import getitem

import pytest

import crosst2
from crosst2.report.render.junit import junit_pieces
from crosst2.report.render.markdown import markdown
from tests.helpers.answers import ROOT
from tests.helpers.functions import cancelling

# Recorded from the first release. It must never be written again.
RELEASED = ROOT / "tests/data/report-format-1.json"


def test_a_whole_run_comes_back_as_it_was_written(full_report, folder):
    full_report.write(folder)
    assert crosst2.Report.read(folder).to_dict() == full_report.to_dict()


def test_two_runs_write_the_same_json():
    assert len({str(crosst2.validate("blog", cancelling).to_dict()) for _ in "ab"}) == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[]", "not a crosst2 report"),
        ('{"format": true}', "not a crosst2 report"),
        ('{"format": 9}', "upgrade"),
        ('{"format": 1}', "lacks 'environment'"),
        ('{"form', "not JSON"),
        pytest.param("[" * 10**5, "not JSON", id="deep"),
    ],
)
def test_what_is_not_a_report(folder, text, words):
    (folder / "report.json").write_text(text)
    with pytest.raises(crosst2.InputError, match=words):
        crosst2.Report.read(folder)


def read_with(folder, data, path, value):
    holder = reduce(getitem, path[:-1], data)
    before, holder[path[-1]] = holder[path[-1]], value
    (folder / "report.json").write_text(json.dumps(data))
    holder[path[-1]] = before
    return crosst2.Report.read(folder)


RESULT = ("cases", 0, "results", "python/textbook")


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ((*RESULT, "ulps", "pvalue"), 10**18, "do not follow from its values"),
        ((*RESULT, "values", "t2"), "7", "values > t2 should be a number"),
        ((*RESULT, "verdict"), "exact", "a wrong field, and the verdict exact"),
        (("cases", 0, "exact", "t2"), 1.0, "disagree"),
        (("implementations", 0, "expects"), "overflow", "should be an object"),
        (("environment", "r"), "R", "should be an object"),
        (("alpha",), 5, "between 0 and 1"),
        (("shard",), {"index": 1, "count": 0, "cases": 4, "run": ""}, "no shard 1/0"),
    ],
)
def test_damage_is_named(folder, path, value, words):
    with pytest.raises(crosst2.InputError, match=f"damaged: .*{words}"):
        read_with(folder, json.loads(RELEASED.read_text()), path, value)


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from places(value[key], (*path, key))


def test_no_damage_gets_past_reading_to_raise_something_else(folder):
    whole = crosst2.validate("blog", {"f": cancelling})
    data = whole.to_dict()
    del data["cases"][1:]
    for path in places(data):
        for value in None, "", "NaN", -1, 10**400, [[]], {"x": 1}:
            with suppress(crosst2.InputError):
                report = read_with(folder, data, path, value)
                assert report.summary() + markdown(report) + "".join(junit_pieces(report))
                assert json.dumps(report.to_dict(), allow_nan=False)
                report.compare_with(whole)
                whole.compare_with(report)
