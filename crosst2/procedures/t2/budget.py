"""The error budget of the T² tests, and what known mistakes would return."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from crosst2.cases.case import Inputs, Values
from crosst2.errors import NoAnswerError
from crosst2.oracle import hotelling
from crosst2.procedures.common.budget import UNIT_ROUNDOFF, Budget, Interval, Lookalike
from crosst2.procedures.common.conditioning import (
    NO_DIGITS,
    Array,
    Conditioning,
    Errors,
    degrees_range,
    noise_envelopes,
    square_range,
    weighted,
)
from crosst2.procedures.common.tail_budget import ANYTHING, F_TAIL

FIELDS = ("t2", "statistic", "df1", "df2", "pvalue", "logpvalue")
# Pseudo-inverses cut at 1e-15 to 1e-8 of the largest eigenvalue, by library and precision.
LARGEST_CUTOFF = 1e-6
UNEQUAL_TESTS = {
    "Yao's": hotelling.hotelling_yao,
    "Nel and van der Merwe's": hotelling.hotelling_nvm,
    "Krishnamoorthy and Yu's": hotelling.hotelling_ky,
}


@dataclass(frozen=True)
class T2Design:
    """A "one-sample", "paired", "pooled" or "unequal" T² test."""

    design: str

    def budget(self, inputs: Inputs, exact: Values) -> Budget:
        """Return what rounding may do to each field."""
        case = Conditioning.of(inputs, self.design)
        return Budget(self._ranges(inputs, exact, case, case.errors()), case.terms())

    def lookalikes(self, inputs: Inputs, exact: Values, budget: Budget) -> Iterator[Lookalike]:
        """Yield the known mistakes, most specific first."""
        case = Conditioning.of(inputs, self.design)
        if exact["t2"] and budget.ranges["t2"] != ANYTHING:
            yield from _scalings(inputs, exact, budget, case)
            yield from self._other_tests(inputs, exact, budget)
        yield from case.failures(FIELDS, estimates_df=self.design == "unequal")
        if budget.ranges["t2"] != ANYTHING:
            yield from _pseudo_inverses(inputs, exact, case)
        yield from noise_envelopes(case, partial(self._ranges, inputs, exact, case))
        if self.design == "pooled":
            # 1 / (1 − R²), by which a regression on group membership magnifies rounding.
            gain = 1 + exact["t2"] / (exact["df1"] + exact["df2"] - 1)
            errors = case.errors()._replace(covariance=case.errors().covariance * gain)
            detail = "the error is that of 1 − R², the total scatter less that between the groups"
            ranges = self._ranges(inputs, exact, case, errors)
            yield Lookalike("one-pass-variance", detail, ranges, typical=errors.covariance / 30)
        raw = UNIT_ROUNDOFF * case.raw_condition()
        if raw > 2 * UNIT_ROUNDOFF * case.condition:
            errors = case.errors()._replace(covariance=case.errors().covariance + 16 * raw)
            detail = "an inverse through the SVD, unlike a solve, loses digits to mixed units"
            ranges = self._ranges(inputs, exact, case, errors)
            yield Lookalike("rank-truncation", detail, ranges, typical=min(1.0, raw / 100))

    def _ranges(
        self, inputs: Inputs, exact: Values, case: Conditioning, errors: Errors
    ) -> dict[str, Interval]:
        p, t2 = exact["df1"], square_range(exact["t2"], errors)
        nus = Interval(exact["df2"] + p - 1, exact["df2"] + p - 1)
        spans = {"t2": t2}
        if self.design == "unequal":
            nus = degrees_range(nus.low, math.sqrt(exact["t2"]), case, errors)
            spans["df2"] = Interval(nus.low - p + 1, nus.high - p + 1)
        least, most = ((nu - p + 1) / (nu * p) for nu in nus)
        bounded = t2 != ANYTHING and least > 0
        spans["statistic"] = Interval(t2.low * least, t2.high * most) if bounded else ANYTHING
        if not errors.covariance < NO_DIGITS and "df2" in spans:
            spans["df2"] = ANYTHING
        return F_TAIL.extend(inputs, exact, spans)

    def _other_tests(self, inputs: Inputs, exact: Values, budget: Budget) -> Iterator[Lookalike]:
        if "y" not in inputs:
            return
        found = {}
        for name, test in {"the pooled": hotelling.hotelling_ind, **UNEQUAL_TESTS}.items():
            try:
                found[name] = test(inputs["x"], inputs["y"])
            except NoAnswerError:
                continue
        others = {f"it is {name} two-sample test": values for name, values in found.items()}
        if "the pooled" in found and (yao := found.get("Yao's")):
            p, pooled_df = yao["df1"], found["the pooled"]["df2"]
            statistic = yao["t2"] * pooled_df / (p * (pooled_df + p - 1))
            scaled = "it scales the unpooled T² as the pooled test does"
            others[scaled] = {**yao, "statistic": statistic, "df2": pooled_df}
            nu = yao["df2"] + p - 1
            for whole in {math.floor(nu * (1 - 1e-9)), math.floor(nu * (1 + 1e-9))}:
                detail = f"{scaled}, and takes Yao's ν, cut to {whole}, for df2"
                others[detail] = {**yao, "statistic": statistic, "df2": float(whole)}
        spread = 4 * max(
            (span.high - span.low) / exact[name]
            for name, span in budget.ranges.items()
            if name in ("t2", "df2")
        )
        for detail, values in others.items():
            spans = {
                name: Interval.around(values[name], spread) for name in ("t2", "statistic", "df2")
            }
            yield Lookalike("different-definition", detail, F_TAIL.at(inputs, values, spans))


def _scaled(inputs: Inputs, exact: Values, t2: float, spread: float) -> dict[str, Interval]:
    """Return the fields' ranges for another T², known to within the relative `spread`."""
    statistic = exact["statistic"] * (t2 / exact["t2"])
    spans = {"t2": Interval.around(t2, spread), "statistic": Interval.around(statistic, spread)}
    return F_TAIL.at(inputs, {**exact, "statistic": statistic}, spans)


def _scalings(
    inputs: Inputs, exact: Values, budget: Budget, case: Conditioning
) -> Iterator[Lookalike]:
    t2, span = exact["t2"], budget.ranges["t2"]
    spread = 2 * (span.high - span.low) / t2
    as_f = _scaled(inputs, exact, t2 * t2 / exact["statistic"], spread) | {"t2": span}
    yield Lookalike("statistic-scaling", "it gives T² in place of F", as_f)
    as_t2 = {**budget.ranges, "t2": budget.ranges["statistic"]}
    yield Lookalike("statistic-scaling", "it gives F in place of T²", as_t2)

    rows = sum(group.rows for group in case.groups)
    nu, p = rows - len(case.groups), exact["df1"]
    factors = {
        "it divides the sums of squares by n, not by the degrees of freedom": rows / nu,
        "it multiplies by the degrees of freedom, not by n": nu / rows,
        "it divides by one degree of freedom too many": (nu + 1) / nu,
        "it divides by one degree of freedom too few": (nu - 1) / nu,
        "it scales to F with one degree of freedom too many": 1 + 1 / exact["df2"],
        "it scales to F with one degree of freedom too few": 1 - 1 / exact["df2"],
        "it leaves out the sample sizes": sum(case.weights),
        "it leaves out the number of columns": p,
    }
    shrunk = [w * (g.rows - 1) / g.rows for w, g in zip(case.weights, case.groups, strict=True)]
    ratio = _form(case.difference, weighted(case.groups, shrunk))
    ratio /= _form(case.difference, case.covariance)
    factors["each covariance matrix is divided by n, not n − 1"] = ratio
    for detail, factor in factors.items():
        if factor > 0:
            yield Lookalike(
                "statistic-scaling", detail, _scaled(inputs, exact, t2 * factor, spread)
            )


def _pseudo_inverses(inputs: Inputs, exact: Values, case: Conditioning) -> Iterator[Lookalike]:
    difference, covariance = case.in_given_units()
    eigenvalues, vectors = np.linalg.eigh(covariance)
    shares = (vectors.T @ difference) ** 2 / eigenvalues
    for dropped in range(1, len(eigenvalues)):
        if eigenvalues[dropped - 1] > LARGEST_CUTOFF * eigenvalues[-1] or not exact["t2"]:
            return
        t2 = float(shares[dropped:].sum())
        noise = 64 * case.growth * UNIT_ROUNDOFF * eigenvalues[-1] / abs(eigenvalues[dropped])
        if t2 > 0 and (spread := float(noise) + 4 * case.errors().mean / math.sqrt(t2)) < NO_DIGITS:
            kept = f"{len(eigenvalues) - dropped} of the {len(eigenvalues)}"
            detail = f"it is what a pseudo-inverse gives that keeps {kept} directions"
            yield Lookalike("rank-truncation", detail, _scaled(inputs, exact, t2, spread + 1e-9))


def _form(difference: Array, covariance: Array) -> np.float64:
    return np.float64(difference @ np.linalg.solve(covariance, difference))
