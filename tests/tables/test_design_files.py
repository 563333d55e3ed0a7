import re

import pytest

import crosst2

COV = [[4, 1, 0.5], [1, 9, 2], [0.5, 2, 16]]
POWER = crosst2.hotelling_power([1, 2, 3], COV, 12).power
MEANS = "variable,diff\nc,3\na,1\nb,2\n"
FULL = ",a,b,c\na,4,1,0.5\nb,1,9,2\nc,0.5,2,16\n"


def test_the_samples(answer):
    found = answer("power --means-file means_other_order.csv --cov cov_named.csv --power 0.8")
    assert found["n"] == 41
    expected = crosst2.hotelling_power([1, 1], [[4, 1], [1, 9]], 9).power
    assert answer("power --means 1 1 --cov cov_lower.csv --n 9")["power"] == expected


@pytest.mark.parametrize(
    "text",
    [
        "4\n1,9\n0.5,2,16\n",
        "4\n1 9\n0.5 2 16\n",
        "4 1 0.5\n9 2\n16\n",
        "a,b,c\n4,1,0.5\n,9,2\n,,16\n",
        "a,b,c\n4,NA,NA\n1,9,NA\n0.5,2,16\n",
        "  a b c\na 4\nb 1 9\nc 0.5 2 16\n",
        ",a,b,c\nc,0.5,2,16\na,4,1,0.5\nb,1,9,2\n",
        ",0,1,2\n0,4,1,0.5\n1,1,9,2\n2,0.5,2,16\n",
        '"","V1","V2","V3"\n"1",4,1,0.5\n"2",1,9,2\n"3",0.5,2,16\n',
        "Covariances\n\n" + FULL,
    ],
)
def test_a_covariance_matrix_as_people_write_it(answer, text):
    assert answer("power --means 1 2 3 --cov data --n 12", text)["power"] == POWER


@pytest.mark.parametrize(
    ("means", "cov", "options"),
    [
        (MEANS, FULL, ""),
        ("C,A,B\n3,1,2\n", FULL, ""),
        (MEANS, "a,4,1,0.5\nb,1,9,2\nc,0.5,2,16\n", ""),
        (MEANS, "a,b,c\n4,1,0.5\n1,9,2\n0.5,2,16\n", "--columns b c a"),
        (MEANS, ",a,d,b,c\na,4\nd,0,1\nb,1,0,9\nc,0.5,0,2,16\n", "--columns c a b"),
    ],
)
def test_means_meet_their_variances_by_label(answer, means, cov, options):
    found = answer(f"power --means-file data --cov cov --n 12 {options}", means, cov=cov)
    assert found["power"] == POWER


@pytest.mark.parametrize(
    ("means", "cov", "message"),
    [
        (MEANS.replace("c,", "z,"), FULL, "do not fit.*'z'"),
        (MEANS.replace("c,", "a,"), FULL, "do not fit"),
        (MEANS, FULL.replace("\nc,", "\nz,"), "do not fit.*'z'"),
        (MEANS, FULL.replace("9", ""), "row 3, column 'b'.*every value is needed"),
        (MEANS, ",a,b,c\na,1\nb,1,1\nc,0,0,1\n", "positive definite|singular"),
    ],
)
def test_what_does_not_fit_is_refused(refusal, means, cov, message):
    assert re.search(message, refusal("power --means-file data --cov cov --n 12", means, cov=cov))
