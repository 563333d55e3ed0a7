"""Student's and Welch's t-tests."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from crosst2.cases.case import Case, Inputs, Values
from crosst2.cases.datasets import credit, load
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import Array, close_pairs, hard_samples, regimes
from crosst2.errors import NoAnswerError
from crosst2.oracle import ttest
from crosst2.procedures.common.budget import Budget, Interval, Lookalike
from crosst2.procedures.common.conditioning import (
    NO_DIGITS,
    Conditioning,
    Errors,
    degrees_range,
    noise_envelopes,
    root_range,
)
from crosst2.procedures.common.procedure import Procedure
from crosst2.procedures.common.tail_budget import ANYTHING, T_TEST_TAIL

FIELDS = ("statistic", "df1", "pvalue", "logpvalue")
DESIGNS = {
    "ttest-1samp": "one-sample",
    "ttest-rel": "paired",
    "ttest-ind": "pooled",
    "ttest-welch": "unequal",
}


@dataclass(frozen=True)
class TDesign:
    """The budget and the known mistakes of one of the `DESIGNS`."""

    design: str

    def budget(self, inputs: Inputs, exact: Values) -> Budget:
        """Return what rounding may do to each field."""
        case = Conditioning.of(inputs, self.design)
        return Budget(self._ranges(inputs, exact, case, case.errors()), case.terms())

    def lookalikes(self, inputs: Inputs, exact: Values, budget: Budget) -> Iterator[Lookalike]:
        """Yield the known mistakes, most specific first."""
        case = Conditioning.of(inputs, self.design)
        if exact["statistic"] and (span := budget.ranges["statistic"]) != ANYTHING:
            spread = 2 * (span.high - span.low) / abs(exact["statistic"])
            for cause, detail, values in _other_values(inputs, exact, case):
                spans = {name: Interval.around(values[name], spread) for name in FIELDS[:2]}
                yield Lookalike(cause, detail, T_TEST_TAIL.at(inputs, values, spans))
            for side in {"two-sided", "less", "greater"} - {inputs.get("alternative", "two-sided")}:
                ranges = T_TEST_TAIL.at({"alternative": side}, exact, {"statistic": span})
                yield Lookalike("different-definition", "p is that of another alternative", ranges)
        yield from case.failures(FIELDS, estimates_df=self.design == "unequal")
        yield from noise_envelopes(case, partial(self._ranges, inputs, exact, case))

    def _ranges(
        self, inputs: Inputs, exact: Values, case: Conditioning, errors: Errors
    ) -> dict[str, Interval]:
        spans = {"statistic": root_range(exact["statistic"], errors)}
        if self.design == "unequal":
            usable = errors.covariance < NO_DIGITS
            spans["df1"] = degrees_range(exact["df1"], 0.0, case, errors) if usable else ANYTHING
        return T_TEST_TAIL.extend(inputs, exact, spans)


def _other_values(
    inputs: Inputs, exact: Values, case: Conditioning
) -> Iterator[tuple[str, str, Values]]:
    variances = [
        (weight * float(group.covariance[0, 0]), group.rows)
        for weight, group in zip(case.weights, case.groups, strict=True)
    ]
    shrink = sum(v * (rows - 1) / rows for v, rows in variances) / sum(v for v, _ in variances)
    for detail, factor in (
        ("it divides the sums of squares by n, not n − 1", 1 / math.sqrt(shrink)),
        ("its sign is reversed", -1.0),
    ):
        yield "statistic-scaling", detail, {**exact, "statistic": exact["statistic"] * factor}
    if "y" not in inputs:
        return
    try:
        pooled = ttest.ttest_ind(inputs["x"], inputs["y"])
        yield "different-definition", "it is the pooled two-sample test", pooled
        welch = ttest.ttest_welch(inputs["x"], inputs["y"])
    except NoAnswerError:
        return
    yield "different-definition", "it is Welch's test", welch
    detail = "it is Welch's t on the pooled test's degrees of freedom"
    yield "different-definition", detail, {**welch, "df1": pooled["df1"]}


def _inputs(procedure: str, x: Array, y: Array, popmean: float) -> Inputs:
    if procedure == "ttest-1samp":
        return {"x": x.ravel(), "popmean": float(popmean)}
    return {"x": x.ravel(), "y": (y[: len(x)] if procedure == "ttest-rel" else y).ravel()}


def _draw(procedure: str, draws: Draws) -> Inputs:
    x, y, popmean = hard_samples(draws, 1, paired=procedure == "ttest-rel")
    return _inputs(procedure, x, y, popmean[0])


def _published() -> Iterator[Case]:
    sleep = [load("sleep", "extra", group=group) for group in "12"]
    # NumPy promises that this old generator's stream will never change.
    generator = np.random.RandomState(1)
    tutorial = [5 * generator.randn(100) + mean for mean in (50, 51)]
    for procedure in DESIGNS:
        inputs = _inputs(procedure, sleep[0], sleep[1], 0.0)
        name = f"published/sleep/{procedure}"
        yield Case(name, procedure, inputs, note=credit("sleep"))
        for side in ("less", "greater"):
            sided = {**inputs, "alternative": side}
            yield Case(f"{name}/{side}", procedure, sided, note=credit("sleep"))
        inputs = _inputs(procedure, tutorial[0], tutorial[1], 50.0)
        note = "5·randn(100) + 50, then 5·randn(100) + 51, after numpy.random.seed(1)."
        yield Case(f"published/tutorial/{procedure}", procedure, inputs, note=note)


def _stress() -> Iterator[Case]:
    for regime in regimes(1):
        for procedure in DESIGNS:
            inputs = _inputs(procedure, regime.x, regime.y, regime.popmean[0])
            yield regime.case(procedure, inputs)
            if regime.axis == "tail" and procedure == "ttest-ind":
                for side in ("less", "greater"):
                    yield regime.case(procedure, {**inputs, "alternative": side}, side)
    for regime in close_pairs(1):
        yield regime.case("ttest-rel", _inputs("ttest-rel", regime.x, regime.y, 0.0))
    constant = {"x": np.full(10, 0.04), "y": np.full(30, 0.04)}
    next_door = {"x": np.array([1.71, *[math.nextafter(1.71, 2)] * 4]), "popmean": 1.71}
    for name, procedure, inputs in (
        ("constant", "ttest-ind", constant),
        ("constant", "ttest-welch", constant),
        ("one-ulp-apart", "ttest-1samp", next_door),
    ):
        yield Case(f"stress/known-faults/{name}/{procedure}", procedure, inputs, "known-faults")


def _procedure(name: str, title: str, oracle: Callable[..., Values]) -> Procedure:
    model = TDesign(DESIGNS[name])
    return Procedure(
        name,
        title,
        ("x", "popmean") if name == "ttest-1samp" else ("x", "y"),
        FIELDS,
        oracle,
        model.budget,
        partial(_draw, name),
        options=("alternative",),
        tail=T_TEST_TAIL,
        lookalikes=model.lookalikes,
    )


PROCEDURES = (
    _procedure("ttest-1samp", "One-sample t-test", ttest.ttest_1samp),
    _procedure("ttest-rel", "Paired t-test", ttest.ttest_rel),
    _procedure("ttest-ind", "Two-sample t-test, pooled", ttest.ttest_ind),
    _procedure("ttest-welch", "Welch's t-test", ttest.ttest_welch),
)
SUITES = {"published": _published, "stress": _stress}
