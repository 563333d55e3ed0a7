"""Seeded hard cases for each correctly rounded test. benchmarks/rounding.py runs many more."""

from collections.abc import Callable
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import numpy as np
import pytest
from flint import arb

import crosst2
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import correlated, hard_samples
from crosst2.oracle import box, hotelling, ttest
from crosst2.oracle.certified import precision
from tests.helpers.answers import fields_of

PROCEDURES = (
    *(f"hotelling_{name}" for name in ("1samp", "rel", "ind", "yao", "nvm", "ky")),
    "box_m",
    *(f"ttest_{name}" for name in ("1samp", "rel", "ind", "welch")),
)
EXACT_BITS = 256


class HardCase(NamedTuple):
    ours: Callable
    oracle: Callable


class Verdict(NamedTuple):
    """The routes that missed the oracle's doubles, and the fields whose balls missed the truth."""

    answered: bool
    stayed_fast: bool
    wrong_routes: list[str]
    broken_bounds: list[str]


def hard_case(procedure, seed):
    draws = Draws(f"rounding/{procedure}/{seed}")
    family, _, kind = procedure.partition("_")
    x, y, null = _samples(draws, 1 if family == "ttest" else draws.integer(1, 8), kind == "rel")
    inputs = (x, null) if kind == "1samp" else (x, y)
    if family == "ttest":
        inputs = (x[:, 0], float(null[0]) if kind == "1samp" else y[:, 0])
        side = {"alternative": draws.choice(("two-sided", "less", "greater"))}
        welch = partial(crosst2.ttest_ind, equal_var=False)
        ours, exact = getattr(crosst2, procedure, welch), getattr(ttest, procedure)
        return HardCase(partial(ours, *inputs, **side), partial(exact, *inputs, **side))
    ours = getattr(crosst2, procedure, partial(crosst2.hotelling_ind, method=kind))
    exact = getattr(box if family == "box" else hotelling, procedure)
    return HardCase(partial(ours, *inputs), partial(exact, *inputs))


def _samples(draws, columns, paired):
    """Mostly `hard_samples`; else measurements to one decimal, counts, or more rows than a tile."""
    kind = draws.integer(0, 9)
    if kind > 2:
        return hard_samples(draws, columns, paired)
    rows = [columns + draws.integer(1, (12, 12, 1500)[kind]) for _ in "xy"]
    x, y = (correlated(draws, count, columns) for count in (rows[0], rows[0 if paired else 1]))
    y = y + draws.choice((0.0, 0.1, 1.0))
    if kind == 1:
        return np.rint(2 * x), np.rint(2 * y), np.zeros(columns)
    return np.round(100 + 15 * x, 1), np.round(100 + 15 * y, 1), np.full(columns, 100.0)


@contextmanager
def route(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CROSST2_ROUTE", name)
        yield patch


@contextmanager
def recorded_balls():
    """Take the fast route, and collect each table of balls that it tries to round."""
    from crosst2.stats.fast import fields

    tables, original = [], fields._round

    def record(table, doubles):
        tables.append(table)
        original(table, doubles)

    with route("fast") as patch:
        patch.setattr(fields, "_round", record)
        yield tables


def holds(ball, exact):
    """Return whether a ball of the fast route holds `exact`, a much narrower ball of Arb's."""
    high, low, radius, *exponent = map(float, ball)
    if not np.isfinite(ball).all():
        return True
    exact *= arb(2) ** -int(sum(exponent))
    # Arb's own radius must be too small to hide a miss.
    sharp = exact.rad() <= arb(radius) * 2.0**-40 or exact.rel_accuracy_bits() > 150
    return bool(sharp and not abs(exact - high - low) > radius)


def judge(case):
    """Hold both routes to the oracle's doubles, and every ball to the oracle's unrounded value."""
    expected = _outcome(case.oracle)
    with recorded_balls() as tables:
        results = {"fast": _outcome(case.ours)}
    with route("exact"):
        results["exact"] = _outcome(case.ours)
    wrong = [name for name, found in results.items() if (found and fields_of(found)) != expected]
    if repr(results["fast"]) != repr(results["exact"]):
        wrong.append("the routes differ")
    if expected is None:
        return Verdict(False, False, wrong, [])

    from crosst2.stats.fast import rounded

    names = ["statistic", "pvalue", "logpvalue", "df2" if "df2" in expected else "df1"]
    names += ["t2"] * ("t2" in expected)
    with precision(EXACT_BITS), pytest.MonkeyPatch.context() as patch:
        for module in box, hotelling, ttest:
            patch.setattr(module, "certify", lambda compute: compute())
        unrounded = case.oracle()
        broken = [
            name
            for table in tables
            for name, ball in zip(names, table[0], strict=False)
            if not holds(ball, arb(unrounded[name]))
        ]
    return Verdict(True, bool(tables) and not np.isnan(rounded(tables[-1])).any(), wrong, broken)


def _outcome(compute):
    try:
        return compute()
    except crosst2.NoAnswerError:
        return None
