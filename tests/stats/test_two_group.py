import statistics
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import stats

import crosst2
from crosst2.cases.datasets import iris
from crosst2.oracle.profile import profile_variance
from tests.helpers.answers import assert_ulps, fields_of

X, Y = iris("versicolor"), iris("virginica")[:40]


def close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-11, atol=0)


@pytest.fixture(scope="module")
def analysis():
    return crosst2.two_group_analysis(X, Y)


def test_it_holds_the_separate_tests(analysis):
    assert fields_of(analysis) == fields_of(crosst2.hotelling_ind(X, Y))
    assert analysis.box_m == crosst2.box_m(X, Y)
    assert fields_of(analysis.profile_variance) == profile_variance(X, Y)
    close(
        analysis.profile_variance.statistic, stats.f_oneway(X.var(1, ddof=1), Y.var(1, ddof=1))[0]
    )
    assert_ulps(analysis.r_squared, Fraction(analysis.t2) / (Fraction(analysis.t2) + 88), most=1)


def test_descriptions(analysis):
    for summary, data in zip(
        (*analysis.groups, analysis.combined), (X, Y, np.vstack([X, Y])), strict=True
    ):
        assert summary.means.tolist() == [statistics.mean(column) for column in data.T.tolist()]
        assert summary.standard_deviations.tolist() == [
            statistics.stdev(c) for c in data.T.tolist()
        ]
        close(summary.covariance, np.cov(data.T))
        close(summary.determinant, np.linalg.det(np.cov(data.T)))
    pooled = (49 * np.cov(X.T) + 39 * np.cov(Y.T)) / 88
    close(analysis.pooled.covariance, pooled)
    close(analysis.pooled.log_determinant, np.linalg.slogdet(pooled)[1])
    close(analysis.pooled.correlations, pooled / np.sqrt(np.outer(*[pooled.diagonal()] * 2)))


def test_each_variable(analysis):
    for column, variable in enumerate(analysis.variables):
        test = crosst2.ttest_ind(X[:, column], Y[:, column])
        assert (variable.statistic, variable.pvalue) == tuple(test)
        assert variable.bonferroni_pvalue == 4 * test.pvalue
        close(variable.bonferroni_interval, test.confidence_interval(1 - 0.05 / 4))
        margin = np.sqrt(stats.f.isf(0.05, 4, 85) * 4 * 88 / 85) * test.standard_error
        close(variable.simultaneous_interval, [test.estimate - margin, test.estimate + margin])


def test_matrices_and_intervals_are_correctly_rounded(analysis):
    def moments(data):
        values, ones = mpmath.matrix(data.tolist()), mpmath.ones(len(data), 1)
        mean = ones.T * values / len(data)
        return mean, (values - ones * mean).T * (values - ones * mean)

    def f_above(alpha, df1, df2):
        def excess(f):
            return (
                mpmath.betainc(df2 / 2, df1 / 2, 0, df2 / (df2 + df1 * f), regularized=True) - alpha
            )

        return mpmath.findroot(excess, stats.f.isf(float(alpha), df1, df2))

    with mpmath.workdps(60):
        (mean_x, of_x), (mean_y, of_y), (_, of_all) = map(moments, (X, Y, np.vstack([X, Y])))
        pooled, alpha = (of_x + of_y) / 88, 1 - mpmath.mpf(0.95)
        for summary, exact in zip(
            (*analysis.groups, analysis.combined, analysis.pooled),
            (of_x / 49, of_y / 39, of_all / 89, pooled),
            strict=True,
        ):
            assert summary.determinant == float(mpmath.det(exact))
            assert summary.log_determinant == float(mpmath.log(mpmath.det(exact)))
            for i, j in np.ndindex(4, 4):
                correlation = exact[i, j] / mpmath.sqrt(exact[i, i] * exact[j, j])
                assert summary.covariance[i, j] == float(exact[i, j])
                assert summary.correlations[i, j] == float(correlation)

        squared_multiples = {
            "simultaneous_interval": f_above(alpha, 4, 85) * 4 * 88 / 85,
            "bonferroni_interval": f_above(alpha / 4, 1, 88),
        }
        for i, variable in enumerate(analysis.variables):
            for name, square in squared_multiples.items():
                gap, margin = mean_x[i] - mean_y[i], mpmath.sqrt(square * pooled[i, i] * 90 / 2000)
                assert getattr(variable, name) == (float(gap - margin), float(gap + margin))


def test_parts_that_are_not_defined_are_explained():
    analysis = crosst2.two_group_analysis(X[:3], Y)
    assert analysis.box_m is None
    assert "Box's M is not defined" in analysis.notes[0]
    single = crosst2.two_group_analysis(X[:1, 0], Y[:, 0])
    assert np.isnan(single.groups[0].standard_deviations).all()
    assert single.profile_variance is None


def test_a_determinant_out_of_range_keeps_its_logarithm(analysis):
    tiny = crosst2.two_group_analysis(X * 2.0**-500, Y * 2.0**-500)
    assert tiny.pooled.determinant == 0
    close(tiny.pooled.log_determinant, analysis.pooled.log_determinant - 4000 * np.log(2))
