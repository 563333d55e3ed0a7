import pytest

import crosst2

WELCH = ("run", "--suite", "published", "--procedure", "ttest-welch")
SCIPY = "scipy.stats:ttest_ind"


def test_call_and_fields_belong_to_the_implementation_before_them(cli):
    adapted = ("--impl", SCIPY, "--call", "x, y, equal_var=FALSE", "--fields", "df1=")
    assert cli(*WELCH, *adapted, "--impl", SCIPY).status == 1
    report = crosst2.Report.read("reports")
    assert {each.implementation for each in report.findings} == {f"{SCIPY}#2"}
    assert [each.ignored for each in report.implementations] == [["df"], []]


def test_they_can_be_set_in_the_pyproject(cli, folder):
    (folder / "pyproject.toml").write_text(
        f'[tool.crosst2]\nimplementations = ["{SCIPY}"]\nstrict = true\ndigits = 9\n'
        f'[tool.crosst2.call]\n"{SCIPY}" = "x, y, equal_var=False"\n'
        f'[tool.crosst2.fields]\n"{SCIPY}" = "df1="\n'
    )
    assert cli(*WELCH).status == 0
    report = crosst2.Report.read("reports")
    assert (report.advisory, report.digits, report.implementations[0].ignored) == ([], 9, ["df"])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--call", "x, y", "--impl", SCIPY), "must follow the implementation"),
        (("--impl", SCIPY, "--call", "x", "--call", "y"), "given twice"),
        (("--impl", "python/scipy", "--call", "y, x"), "for your own functions"),
    ],
)
def test_a_misplaced_option_is_bad_usage(cli, words, message):
    done = cli(*WELCH, *words)
    assert (done.status, message in done.err) == (2, True)
