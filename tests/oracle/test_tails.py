import mpmath
import pytest
from flint import arb

from crosst2 import errors
from crosst2.oracle import certified, power, tails


@pytest.mark.parametrize(
    ("tail", "arguments", "field", "exact"),
    [
        (tails.f_tail, (69.94120006625464, 50, 1000), "pvalue", 1.442870707605921e-288),
        (tails.f_tail, (7.4355176814311355, 50, 10000000), "pvalue", 9.999999996987537e-51),
        (tails.f_tail, (1e17, 4, 10), "pvalue", 5.8593749999999994e-83),
        (tails.f_tail, (64331, 1, 89990), "logpvalue", -24272.928659247507),
        (tails.t_tail, (-5e-9, 1), "pvalue", 0.5000000015915494),
        (power.ncf_tail, (0.3, 3, 46, 0), "pvalue", 0.8252119341183337),
        (power.ncf_tail, (200, 3, 20, 1), "pvalue", 3.649766452889586e-14),
    ],
)
def test_known_values(tail, arguments, field, exact):
    assert tail(*arguments)[field] == exact


@pytest.mark.parametrize(
    ("statistic", "df"), [(0.3, 1), (80, 21), (1400, 3), (4800, 5050), (5400, 5050)]
)
def test_chi_square_agrees_with_mpmath(statistic, df):
    with mpmath.workdps(60):
        exact = mpmath.gammainc(df / 2, mpmath.mpf(statistic) / 2, regularized=True)
        expected = {"pvalue": float(exact), "logpvalue": float(mpmath.log(exact))}
    assert tails.chi2_tail(statistic, df) == expected


def test_no_answer_and_no_certificate_are_different_errors():
    with pytest.raises(errors.NoAnswerError):
        tails.f_tail(1.0, 2, 0)
    with pytest.raises(errors.PrecisionError):
        certified.certify(lambda: {"value": arb(1, 0.5)})
