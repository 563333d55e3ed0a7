"""The test that suits a study's design and number of columns."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from crosst2.errors import InputError
from crosst2.stats import hotelling, route, ttest
from crosst2.stats.inputs import probability
from crosst2.stats.two_group import TwoGroupAnalysis, two_group_analysis
from crosst2.tables.as_written import refusing_degenerate
from crosst2.tables.study import Study

# Up to these, the exact route takes about as long as loading Numba does.
FEW_COLUMNS, FEW_VALUES = 50, 20_000_000


@dataclass(frozen=True)
class Analysis:
    """A test's result under its procedure's id and, if asked for, the full two-group analysis."""

    study: Study
    procedure: str
    result: hotelling.HotellingResult | ttest.TtestResult
    alpha: float
    full: TwoGroupAnalysis | None


def analyse(study: Study, method: Any, alternative: Any, alpha: float, full: bool) -> Analysis:
    """Run a t-test on one column, and T² on several. Refuse what varies only by rounding."""
    alpha, samples = probability(alpha, "--alpha"), study.samples
    if study.design != "two-sample" and (full or method != "pooled"):
        raise InputError(f"{'--full' if full else '--method'} is for two independent samples")
    test: hotelling.HotellingResult | ttest.TtestResult
    one_column = samples[0].values.shape[1] == 1
    if not one_column and (alternative != "two-sided" or method == "welch"):
        option = "--method welch" if method == "welch" else "--alternative"
        raise InputError(f"{option} is for one column; choose it with --columns")
    with refusing_degenerate(study), _route_for_one_test(study):
        if one_column:
            procedure, test = _t_test(study, method, alternative)
        else:
            procedure, test = _t2_test(study, method)
        whole = two_group_analysis(*samples, confidence_level=1 - alpha) if full else None
    return Analysis(study, procedure, test, alpha, whole)


@contextmanager
def _route_for_one_test(study: Study) -> Iterator[None]:
    """Keep to the exact route where one test would not repay loading the compiled one."""
    values = [sample.values for sample in study.samples]
    small = values[0].shape[1] <= FEW_COLUMNS and sum(map(np.size, values)) <= FEW_VALUES
    if chosen := small and route.SETTING not in os.environ:
        os.environ[route.SETTING] = "exact"
    try:
        yield
    finally:
        if chosen:
            del os.environ[route.SETTING]


def _t_test(
    study: Study, method: str, alternative: ttest.Alternative
) -> tuple[str, ttest.TtestResult]:
    x, y = study.samples[0], study.samples[-1]
    null: Any = study.popmean
    if study.design == "one-sample":
        return "ttest-1samp", ttest.ttest_1samp(x, null, alternative=alternative)
    if study.design == "paired":
        return "ttest-rel", ttest.ttest_rel(x, y, null, alternative=alternative)
    # On one column, all three tests for unequal covariances are Welch's.
    result = ttest.ttest_ind(x, y, equal_var=method == "pooled", alternative=alternative)
    return "ttest-ind" if method == "pooled" else "ttest-welch", result


def _t2_test(study: Study, method: hotelling.Method) -> tuple[str, hotelling.HotellingResult]:
    x, y = study.samples[0], study.samples[-1]
    if study.design == "one-sample":
        return "hotelling-1samp", hotelling.hotelling_1samp(x, study.popmean)
    if study.design == "paired":
        return "hotelling-rel", hotelling.hotelling_rel(x, y, study.popmean)
    return f"hotelling-{'ind' if method == 'pooled' else method}", hotelling.hotelling_ind(
        x, y, method
    )
