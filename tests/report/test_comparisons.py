"""A comparison of functions is stored, rendered and held to a baseline as a run is."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest

import crosst2
from tests.helpers.damage import assert_only_input_errors, places
from tests.helpers.functions import plain_t2

INPUTS = {"five": ([4.1, 5.3, 2.2, 6.9, 5.7],), "three": ([0.1, 0.7, 1.3],)}


def original(x):
    return {"mean": np.mean(x), "squares": np.square(x)}


def port(error):
    def function(x):
        result = original(x)
        result["squares"][1] *= 1 + error
        return result

    return function


def compared(error, inputs=INPUTS, **options):
    return crosst2.agreement({"original": original, "port": port(error)}, inputs, **options)


def test_it_comes_back_as_it_was_written(folder):
    report = compared(1e-9)
    report.write(folder)
    again = crosst2.Report.read(folder)
    assert (again.cases, again.comparison) == (report.cases, report.comparison)
    assert again.summary() == report.summary()


def test_every_file_opens_on_the_members_and_locates_the_worst_element(folder):
    report = compared(1e-9)
    report.write(folder)
    worst = max(case.results["port"].members["squares"].ulps for case in report.cases)
    differing, same = json.loads((folder / "report.json").read_text())["agreement"]["members"]
    assert (differing["member"], differing["ulps"]["worst"]) == ("squares", worst)
    assert (differing["where"], same["member"], same["verdict"]) == ("[2]", "mean", "identical")
    assert report.summary().splitlines()[2].split()[:3] == ["port", "squares", "different"]
    assert "| port | squares | different |" in (folder / "report.md").read_text()
    suite = ElementTree.parse(folder / "junit.xml").getroot()[0]
    assert suite.find(".//*[@name='ulps.squares.worst']").get("value") == str(worst)
    assert (suite.get("name"), suite.get("failures")) == ("port", "2")


def test_the_original_is_said_to_be_judged_on_the_members_held_to_it():
    functions = {"original": original, "port": lambda x: {"m": np.mean(x)}}
    report = crosst2.agreement(functions, INPUTS, fields={"original": "m=mean"})
    assert "original: Judged: m (from mean). Ignored: squares." in report.summary()


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        (0, 2**-52, "same"),
        (0, 1e-9, "identical became different"),
        (1e-9, 2e-9, "same"),
        (1e-9, 1e-7, "the gap in squares grew"),
        (1e-9, 0, "better"),
    ],
)
def test_a_gap_may_not_open_or_grow(cli, before, after, change):
    compared(before).write("before")
    compared(after).write("after")
    report = compared(after, baseline="before")
    assert report.cases[0].results["port"].baseline.startswith(change)
    assert cli("diff", "before", "after").status == (change not in ("same", "better"))


def test_other_inputs_or_another_yardstick_are_no_baseline():
    earlier = compared(0)
    with pytest.raises(crosst2.InputError, match="in common"):
        compared(0, {"five": ([1.5, 2.5, 3.5],)}, baseline=earlier)
    with pytest.raises(crosst2.InputError, match="to original, and this run to the exact answer"):
        crosst2.validate("blog", {"port": plain_t2}, baseline=earlier)


def test_no_damage_gets_past_reading_to_raise_something_else(folder):
    whole = compared(1e-9, {"three": INPUTS["three"]})
    data = whole.to_dict()
    own = {key: data[key] for key in ("comparison", "cases")}
    assert_only_input_errors(folder, whole, data, places(own))
