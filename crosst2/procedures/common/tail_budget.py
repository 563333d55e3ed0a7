"""What rounding may do to a tail probability: through its statistic, and in the routine itself."""

import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from crosst2.cases.case import Inputs, Values
from crosst2.errors import NoAnswerError, PrecisionError
from crosst2.oracle import tails
from crosst2.procedures.common.budget import UNIT_ROUNDOFF, Interval

# A good routine takes exp() of a sum of terms as large as log p, at an argument that it has
# rounded a few times. The factors leave room for R's, Boost's and a plain continued fraction.
ROUTINE_ROUNDINGS, ROUNDINGS_PER_UNIT = 512, 16
# For moderate p, Boost's incomplete beta, and so SciPy's F tail, takes the complement of the other
# tail. In 30,000 random trials that cost up to 5,900 roundings.
MODERATE_LOG_P, MODERATE_ROUNDINGS = (-12.0, -1.0), 2**14
# Below this relative change in the statistic, the tail is as good as linear.
LINEAR_CHANGE = 1e-7
SMALLEST = math.ulp(0.0)
ANYTHING = Interval(-math.inf, math.inf)
NOT_NEGATIVE = Interval(0.0, math.inf)
# A statistic that is a difference, or a ratio of near equals, may be rounded just past its limit.
PAST_LIMIT = 1e-9


def routine_error(log_probability: float, slope: float = 0.0) -> float:
    """Return the relative error allowed to a routine; `slope` is |d log p / d log statistic|."""
    size = abs(log_probability) if math.isfinite(log_probability) else 0.0
    moderate = MODERATE_LOG_P[0] < log_probability < MODERATE_LOG_P[1]
    roundings = MODERATE_ROUNDINGS if moderate else ROUTINE_ROUNDINGS
    return UNIT_ROUNDOFF * (roundings + ROUNDINGS_PER_UNIT * (size + slope))


def probability_range(probability: float, relative: float) -> Interval:
    """Return the range around `probability`. One below the normal doubles may come out as 0."""
    span = Interval.around(probability, relative, 2 * SMALLEST)
    return span.hull(Interval(0.0, 0.0)) if abs(probability) < sys.float_info.min else span


@dataclass(frozen=True)
class Tail:
    """A null distribution.

    `exact` gives the correctly rounded p and log p at a statistic and its degrees of freedom.
    `log_flux` is the logarithm of the density times |statistic|, in plain doubles.
    """

    exact: Callable[[Inputs, Values], Values]
    log_flux: Callable[[Inputs, Values], float]

    def ranges(
        self, inputs: Inputs, values: Values, spans: Mapping[str, Interval]
    ) -> dict[str, Interval]:
        """Return the ranges of p and log p when the statistic and a df lie anywhere in `spans`."""
        changes = {name: _relative_radius(span, values[name]) for name, span in spans.items()}
        if max(changes.values(), default=0.0) < LINEAR_CHANGE:
            return self._around(
                inputs, values, changes.pop("statistic", 0.0), sum(changes.values())
            )
        unbounded = not all(math.isfinite(end) for span in spans.values() for end in span)
        if unbounded or any(span.low <= 0 for name, span in spans.items() if name != "statistic"):
            return {"pvalue": ANYTHING, "logpvalue": ANYTHING}
        corners = [dict(values)]
        for name, span in spans.items():
            ends = {*span, *([0.0] if span.low < 0 < span.high else [])}
            corners = [{**corner, name: end} for corner in corners for end in ends]
        found = [self._around(inputs, {**at, **self.exact(inputs, at)}, 0, 0) for at in corners]
        return {
            name: Interval(min(at[name].low for at in found), max(at[name].high for at in found))
            for name in found[0]
        }

    def extend(
        self, inputs: Inputs, values: Values, spans: Mapping[str, Interval]
    ) -> dict[str, Interval]:
        """Return `spans` together with the ranges of p and log p that follow from them."""
        moving = {name: span for name, span in spans.items() if name != "t2"}
        return {**spans, **self.ranges(inputs, values, moving)}

    def at(
        self, inputs: Inputs, values: Values, spans: Mapping[str, Interval]
    ) -> dict[str, Interval]:
        """Like `extend`, for a statistic and degrees of freedom whose tail is not yet known."""
        try:
            return self.extend(inputs, {**values, **self.exact(inputs, values)}, spans)
        except (NoAnswerError, PrecisionError):
            return dict(spans)

    def slope(self, inputs: Inputs, values: Values, log_probability: float) -> float:
        """Return |d log probability / d log statistic| for either tail."""
        if not 0 < abs(values["statistic"]) < math.inf or log_probability == -math.inf:
            return 0.0
        return math.exp(min(self.log_flux(inputs, values) - log_probability, 100.0))

    def _around(
        self, inputs: Inputs, values: Values, change: float, df_change: float
    ) -> dict[str, Interval]:
        def error(log_probability: float) -> float:
            slope = self.slope(inputs, values, log_probability)
            by_df = df_change and 2 * df_change * (abs(log_probability) + slope)
            return routine_error(log_probability, slope) + 1.01 * change * slope + by_df

        p, log_p = values["pvalue"], values["logpvalue"]
        upper = error(log_p)
        if p < 0.5:
            log_range = Interval.around(log_p, absolute=upper)
        else:
            # Near 1, log p is about minus the lower tail, and is held to that tail's accuracy.
            log_range = probability_range(log_p, 2 * error(math.log(-log_p)) if log_p else 0.0)
        return {"pvalue": probability_range(p, upper), "logpvalue": log_range}


def _relative_radius(span: Interval, centre: float) -> float:
    radius = max(span.high - centre, centre - span.low)
    if not math.isfinite(centre) or (radius and not centre):
        return math.inf
    return radius / abs(centre) if radius else 0.0


def _beta_log_flux(log_odds: float, a: float, b: float) -> float:
    log_total = max(log_odds, 0.0) + math.log1p(math.exp(-abs(log_odds)))
    return a * log_odds - (a + b) * log_total - math.lgamma(a) - math.lgamma(b) + math.lgamma(a + b)


def _f_log_flux(inputs: Inputs, values: Values) -> float:
    df1, df2 = values["df1"], values["df2"]
    return _beta_log_flux(
        math.log(abs(values["statistic"])) + math.log(df1 / df2), df1 / 2, df2 / 2
    )


def _t_log_flux(inputs: Inputs, values: Values) -> float:
    log_odds = 2 * math.log(abs(values["statistic"])) - math.log(values["df1"])
    # Doubled, for two tails or as a margin for one.
    return math.log(2) + _beta_log_flux(log_odds, 0.5, values["df1"] / 2)


def _chi2_log_flux(inputs: Inputs, values: Values) -> float:
    statistic, shape = abs(values["statistic"]), values["df1"] / 2
    return shape * (math.log(statistic) - math.log(2)) - statistic / 2 - math.lgamma(shape)


def _t_exact(default: str) -> Callable[[Inputs, Values], Values]:
    return lambda inputs, values: tails.t_tail(
        values["statistic"], values["df1"], inputs.get("alternative", default)
    )


F_TAIL = Tail(lambda _, at: tails.f_tail(at["statistic"], at["df1"], at["df2"]), _f_log_flux)
CHI2_TAIL = Tail(lambda _, at: tails.chi2_tail(at["statistic"], at["df1"]), _chi2_log_flux)
T_TEST_TAIL = Tail(_t_exact("two-sided"), _t_log_flux)
T_UPPER_TAIL = Tail(_t_exact("greater"), _t_log_flux)
