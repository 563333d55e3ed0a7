import json
import re

import pytest

import crosst2
from tests.helpers.tables import ROWS

SUMS = "x,y,total\n" + "".join(f"{x},{y},{float(x) + float(y)!r}\n" for _, x, y in ROWS)
OURS = "--impl python/crosst2 --procedure"


@pytest.mark.parametrize(
    ("command", "text", "message"),
    [
        ("test sums_to_100.csv --group site", None, "'sand', 'silt', 'clay' are collinear"),
        ("test sums_to_100.csv --group site --method yao", None, "'clay' are collinear"),
        ("test data --popmean 1", SUMS, "'x', 'y', 'total' are collinear"),
        ("test data --paired", "u,v\n0.1,2.1\n0.7,2.7\n1.3,3.3\n4.4,6.4\n", "'u'.*'v'.*constant"),
        ("test data --popmean 1", "u\n0.3\n0.30000000000000004\n0.3\n", "'u'.*constant"),
        ("test data --popmean 1", "u\n0.3\n0.3\n0.3\n", "'u'"),
        ("test data --popmean 1", "u,v\n1,0.1\n2,0.1\n4,0.1\n", "'v' has no variance"),
    ],
)
def test_the_columns_are_named(refusal, command, text, message):
    assert re.search(message, refusal(command, text))


def test_one_collinear_group_costs_only_the_test_of_covariances(answer):
    text = "g,x,y\na,0.1,0.9\na,0.3,0.7\na,0.4,0.6\nb,1,5\nb,2,3\nb,4,4\n"
    found = answer("test data --group g --full", text)
    assert found["box_m"] is None
    assert "collinear as written" in found["notes"][0]


def test_the_null_mean_is_exact_too(answer):
    text = "\n".join(["t", *(str(2**53 + 1 + step) for step in (1, 3, 5, 9))])
    expected = crosst2.ttest_1samp([1, 3, 5, 9], 0).statistic
    assert answer(f"test data --popmean {2**53 + 1}", text)["statistic"] == expected


@pytest.mark.parametrize(
    ("options", "caution"),
    [
        (f"sums_to_100.csv --group site {OURS} hotelling-ind", "'clay' are collinear as written"),
        (f"big_int.csv --paired {OURS} ttest-rel", "integers beyond 2^53 were rounded"),
        (f"wide_groups.csv --columns control --against treated {OURS} ttest-ind", None),
    ],
)
def test_run_takes_the_doubles_and_says_so(run, folder, options, caution):
    done = run(f"run --data {options}")
    assert done.status == 0, done.err
    reports = [(folder / f"reports/report.{kind}").read_text() for kind in ("json", "md", "html")]
    assert json.loads(reports[0])
    for text in done.out + done.err, *reports:
        plain = text.replace("\\u0027", "'").replace("&#39;", "'").replace("\\", "")
        assert caution in plain if caution else "Caution" not in plain


@pytest.mark.parametrize("command", ["test", "run --data"])
def test_more_columns_than_rows_are_refused_briefly(run, command):
    rows = [
        [f"c{j}" for j in range(500)],
        *([f"{i * j % 7}.5" for j in range(500)] for i in range(6)),
    ]
    done = run(f"{command} data --popmean 0", "\n".join(map(",".join, rows)))
    assert done.status == 2
    assert "500 columns need at least 501 rows, and there are 6" in done.err
    assert "c19 and 480 more" in done.err
