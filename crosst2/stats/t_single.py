"""One t-test, by the fast route or the exact one."""

import math

import numpy as np

from crosst2.errors import InputError
from crosst2.stats.inputs import Means, Sample, null_row
from crosst2.stats.last_bits import column_noise, warn_of_noise
from crosst2.stats.moments import exact_entries
from crosst2.stats.route import goes_fast
from crosst2.stats.t_estimates import Design, Estimate, exact_estimate, noise_terms
from crosst2.stats.t_results import Enclosed, TtestResult, exact_fields, t_result

# Once the results alive hold so many values, further tests take the exact route, which keeps none.
MOST_KEPT_VALUES = 2**24


class _Kept:
    """A copy of the data, for a confidence interval whose rounding the balls leave in doubt."""

    values_alive = 0

    def __init__(self, design: Design, samples: list[Sample]) -> None:
        self.design, self.size = design, sum([sample.values.size for sample in samples])
        _Kept.values_alive += self.size
        self.samples = [Sample(np.array(sample.values), sample.argument) for sample in samples]

    def __del__(self) -> None:
        type(self).values_alive -= self.size

    def __call__(self) -> Estimate:
        return exact_estimate(self.design, self.samples)


def one_test(
    design: Design, samples: list[Sample], popmean: Means | None, alternative: str
) -> TtestResult:
    """Test validated samples, which must have one column."""
    for sample in samples:
        if (columns := sample.values.shape[1]) != 1:
            raise InputError(
                f"a t-test takes one column, and {sample.argument} has {columns}; "
                "in Python, axis=0 tests each of them"
            )
    null = null_row(popmean, *samples)
    doubles = not (samples[0].rest or samples[-1].rest or null.rest)
    if doubles and _Kept.values_alive < MOST_KEPT_VALUES and goes_fast(samples):
        from crosst2.stats import fast

        kept, noise = _Kept(design, samples), column_noise(samples)
        x, y = kept.samples[0].values, kept.samples[-1].values
        balls = fast.t_tests(x, y, null.values[0], noise, design, alternative, omit=False)
        fields = fast.rounded(balls)[0].tolist()
        # Welch's df are an int only if they are exactly whole, which no ball can show.
        if not (any(map(math.isnan, fields)) or (design == "welch" and fields[3].is_integer())):
            return t_result(fields, design != "welch", alternative, Enclosed(balls[0], kept))
    estimate = exact_estimate(design, samples)
    fields = exact_fields(estimate, exact_entries(null)[0, 0], alternative)
    warn_of_noise(*noise_terms(design, samples, estimate))
    return t_result(fields, estimate.df.q == 1, alternative, estimate)
