"""A power table as text and as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from crosst2.cli.printouts.analysis import matrix_lines
from crosst2.stats.inputs import Sample
from crosst2.stats.power import PowerResult
from crosst2.support.text_table import aligned, printable


def power_json(results: Sequence[PowerResult]) -> dict[str, Any]:
    """Return the first row's fields, and all rows under "rows"."""
    rows = [asdict(result) for result in results]
    return {**rows[0], "rows": rows}


def power_text(results: Sequence[PowerResult], means: Sample, covariance: Sample) -> str:
    """Return the table, a sentence about its first row, the means and the covariance matrix."""
    first = results[0]
    sizes = ["N"] if first.n2 is None else ["N1", "N2"]
    rows = [["Power", *sizes, "K", "Alpha", "Beta", "Effect size", "DF1", "DF2"]]
    rows += [
        [
            _probability(each.power),
            *map(str, (each.n, each.n2)[: len(sizes)]),
            f"{each.multiplier:.5g}",
            f"{each.alpha:.4g}",
            _probability(each.beta),
            f"{each.effect_size:.4g}",
            *map(str, each.df),
        ]
        for each in results
    ]
    subjects = f"{first.n} subjects" if first.n2 is None else f"groups of {first.n} and {first.n2}"
    sentence = (
        f"With {subjects}, the {'one' if first.n2 is None else 'two'}-sample T² test at alpha = "
        f"{first.alpha:g} has power {_probability(first.power)} for an effect size of "
        f"{first.effect_size:.4g}."
    )
    differences = [f"{mean:.6g}" for mean in means.values[0]]
    numbered = [f"Y{index}" for index in range(1, len(differences) + 1)]
    names = list(map(printable, covariance.names or numbered))
    spreads = np.sqrt(covariance.values.diagonal())
    matrix = covariance.values / spreads / spreads[:, None]
    np.fill_diagonal(matrix, spreads)
    lines = [*aligned(rows, left=0), "", sentence, "", "Mean differences, before K"]
    lines += [f"  {line}" for line in aligned([names, differences], left=0)]
    lines += ["", "Standard deviations (diagonal) and correlations", *matrix_lines(names, matrix)]
    return "\n".join(lines)


def _probability(value: float) -> str:
    """Four places, unless that would show a small probability as 0."""
    return f"{value:.4f}" if value >= 0.00005 or value == 0 else f"{value:.1e}"
