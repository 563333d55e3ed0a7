"""Sound functions, as steps that read the same in Python, R and Julia."""

from typing import NamedTuple

Steps = dict[str, str]
"""Each variable, and the expression that it is given, in order."""


class Program(NamedTuple):
    """A function for a procedure. A style replaces some of its steps by others as sound."""

    procedure: str
    arguments: str
    steps: Steps
    styles: tuple[Steps, ...]


def returning(**fields: str) -> Steps:
    """Return the step that makes the result."""
    return {"out": f"result({', '.join(f'{name} = {at}' for name, at in fields.items())})"}


T2_STEPS = {
    "w": "solve(s, d)",
    "t2": "size * dot(d, w)",
    "df1": "p",
    "df2": "nu - p + 1",
    "f": "t2 * df2 / (p * nu)",
    "prob": "f_upper(f, df1, df2)",
    **returning(t2="t2", statistic="f", df1="df1", df2="df2", pvalue="prob"),
}
T2_STYLES = (
    {},
    {"w": "times(inverse(s), d)", **returning(statistic="f", pvalue="prob")},
    {"w": "by_cholesky(s, d)", **returning(t2="t2", pvalue="prob")},
    returning(pvalue="prob"),
)
T_STEPS = {
    "t": "d / se",
    "df1": "nu",
    "prob": "2 * t_upper(abs(t), df1)",
    **returning(statistic="t", df1="df1", pvalue="prob"),
}
T_STYLES = (
    {},
    {"prob": "2 * t_lower(-abs(t), df1)", **returning(statistic="t", pvalue="prob")},
    returning(pvalue="prob"),
)
ONE = {"a": "x", "n": "rows(a)"}
TWO = {"a": "x", "b": "y", "n": "rows(a)", "m": "rows(b)"}
MATRICES = {"p": "columns(a)", "s1": "covariance(a)", "s2": "covariance(b)", "nu": "n + m - 2"}
POOLED = {"s0": "((n - 1) * s1 + (m - 1) * s2) / nu", "s": "s0"}
VARIANCES = {"d": "mean(a) - mean(b)", "v1": "variance(a)", "v2": "variance(b)"}
ONE_T = {"v1": "variance(a)", "nu": "n - 1", "v": "v1", "se": "sqrt(v / n)", **T_STEPS}

PROGRAMS = (
    Program(
        "hotelling-ind",
        "x, y",
        {
            **TWO,
            **MATRICES,
            **POOLED,
            "d": "means(a) - means(b)",
            "size": "n * m / (n + m)",
            **T2_STEPS,
        },
        T2_STYLES,
    ),
    Program(
        "hotelling-1samp",
        "x, popmean",
        {
            **ONE,
            "p": "columns(a)",
            "nu": "n - 1",
            "s1": "covariance(a)",
            "s0": "s1",
            "s": "s0",
            "d": "means(a) - popmean",
            "size": "n",
            **T2_STEPS,
        },
        T2_STYLES,
    ),
    Program(
        "box-m",
        "x, y",
        {
            **TWO,
            **MATRICES,
            **POOLED,
            "box": "nu * log_det(s) - (n - 1) * log_det(s1) - (m - 1) * log_det(s2)",
            "c": "(1 / (n - 1) + 1 / (m - 1) - 1 / nu) * (2 * p * p + 3 * p - 1) / (6 * p + 6)",
            "chi": "box * (1 - c)",
            "df1": "p * (p + 1) / 2",
            "prob": "chi2_upper(chi, df1)",
            **returning(statistic="chi", df1="df1", pvalue="prob"),
        },
        ({}, returning(statistic="chi", pvalue="prob")),
    ),
    Program(
        "ttest-ind",
        "x, y",
        {
            **TWO,
            **VARIANCES,
            "nu": "n + m - 2",
            "v": "((n - 1) * v1 + (m - 1) * v2) / nu",
            "se": "sqrt(v * (1 / n + 1 / m))",
            **T_STEPS,
        },
        T_STYLES,
    ),
    Program(
        "ttest-welch",
        "x, y",
        {
            **TWO,
            **VARIANCES,
            "v": "v1 / n + v2 / m",
            "share": "v1 / n / v",
            "nu": "1 / (share * share / (n - 1) + (1 - share) * (1 - share) / (m - 1))",
            "se": "sqrt(v)",
            **T_STEPS,
        },
        T_STYLES,
    ),
    Program("ttest-1samp", "x, popmean", {**ONE, "d": "mean(a) - popmean", **ONE_T}, T_STYLES),
    Program("ttest-rel", "x, y", {**ONE, "a": "x - y", "d": "mean(a)", **ONE_T}, T_STYLES),
)
