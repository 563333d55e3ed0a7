import re

import pytest

from tests.helpers.answers import ROOT
from tests.helpers.tables import PAIRED

BY_TIME = "--group time --paired"
SHUFFLED = (ROOT / "tests/data/tables/paired_person_order.csv").read_text()
PRE, POST = [10.5, 20.1, 30.4, 40.2, 50.9, 61.3], [11.7, 22.0, 31.1, 43.5, 52.2, 62.4]


def long(name, first, second):
    times = [("pre", first, PRE), ("post", second, POST)]
    rows = [f"{i},{t},{x}" for t, ids, xs in times for i, x in zip(ids, xs, strict=True)]
    return "\n".join([f"{name},time,score", *rows])


def test_subjects_without_a_partner(answer, refusal):
    command = f"test paired_ids_differ.csv {BY_TIME}"
    assert re.search("'id' is ordered differently.*row 2.*row 7.*--id id", refusal(command))
    assert "row 2, column 'id': '1' has no partner" in refusal(f"{command} --id id")
    assert answer(f"{command} --id id --nan-policy omit")["pvalue"] == 0.04810982653012227


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("person", SHUFFLED),
        ("koehenkilö", SHUFFLED.replace("person", "koehenkilö")),
        ("who", re.sub(r"(?m)^1", "S", SHUFFLED.replace("person", "who"))),
        ("person", SHUFFLED.replace("101,post", "101.0,post")),
    ],
)
def test_shuffled_subjects_are_refused_and_then_matched(answer, refusal, name, text):
    assert f"--id {name}" in refusal(f"test data {BY_TIME} --columns score", text)
    assert f"{name!r}" in refusal(f"test data {BY_TIME}")
    assert answer(f"test data {BY_TIME} --id {name}")["pvalue"] == PAIRED


def test_two_files(answer, refusal):
    header, *rows = SHUFFLED.splitlines()
    files = {"text": "\n".join([header, *rows[:6]]), "post": "\n".join([header.upper(), *rows[6:]])}
    assert "--id person" in refusal("test data post --paired --columns score", **files)
    assert answer("test data post --paired --id person")["pvalue"] == PAIRED


def test_ids_that_no_double_tells_apart(answer):
    text = re.sub(r"(?m)^1", "10000000000000000000", SHUFFLED)
    assert answer(f"test data {BY_TIME} --id person", text)["pvalue"] == PAIRED


@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        ("--paired", long("id", "123456", "123457"), "'6' .pre, row 7. would be paired with '7'"),
        ("--paired --id id", long("id", "123451", "123456"), "row 7.*twice, here and in row 2"),
        ("--paired --id id", long("id", [*"12345", ""], "123456"), "row 7.*missing id"),
        ("--paired --id id --nan-policy omit", long("id", "123456", "uvwxyz"), "in common"),
        ("--id id", long("id", "123456", "123456"), "needs --paired"),
    ],
)
def test_pairs_that_cannot_be_made(refusal, options, text, message):
    assert re.search(message, refusal(f"test data --group time {options}", text))


@pytest.mark.parametrize(
    "text",
    [
        long("id", "123456", "123456"),
        long("id", range(1, 7), range(7, 13)),
        long("row", range(1, 7), range(4, 10)),
        long("rating", "132331", "213313"),
        long("pulse", [61, 72, 58, 80, 66, 75], [72, 70, 61, 77, 69, 90]),
        long("mood", ["ok", "", "bad", "", "", ""], ["", "ok", "", "", "", "bad"]),
        long("id,order", [f"{i},{i}" for i in range(6)], [f"{i},{5 - i}" for i in range(6)]),
    ],
)
def test_an_order_that_nothing_speaks_against_is_taken(answer, text):
    assert answer(f"test data {BY_TIME} --columns score", text)["pvalue"] == PAIRED
