"""The effect of a power analysis: mean differences and a covariance matrix, matched and checked."""

from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat
from numpy.typing import ArrayLike

from crosst2.errors import InputError, NoAnswerError, NonFiniteError
from crosst2.stats import labels
from crosst2.stats.inputs import Means, Sample, as_row, as_sample
from crosst2.stats.last_bits import largest_noise, warn_of_noisy_covariance
from crosst2.stats.moments import exact_entries


def matched_effect(mean_diff: Means, cov: ArrayLike | Sample) -> tuple[Sample, Sample]:
    """Return one row of means and a square matrix, with their variables in the same order."""
    means, matrix = as_row(mean_diff, "mean_diff"), _rows_as_columns(cov)
    if (p := means.values.size) == 0:
        raise InputError("mean_diff must be a list of at least one number")
    if means.names and matrix.names:
        order = labels.positions(matrix.names, means.names, matrix.argument, means.argument)
        means = means.take_columns(order)
    if matrix.values.shape != (p, p):
        shape = " × ".join(map(str, matrix.values.shape))
        raise InputError(f"the lengths do not match: {p} mean differences, but cov is {shape}")
    return means, matrix._replace(names=matrix.names or means.names)


def squared_effect_size(means: Sample, matrix: Sample) -> fmpq:
    """Return d'Σ⁻¹d exactly, or refuse a Σ that is no covariance matrix."""
    if not (np.isfinite(means.values).all() and np.isfinite(matrix.values).all()):
        raise NonFiniteError("mean_diff or cov holds NaN or infinity")
    _require_symmetry(matrix)
    p = means.values.size
    exact = fmpq_mat(p, p, exact_entries(matrix).entries())
    exact = (exact + exact.transpose()) / 2
    # A symmetric matrix's eigenvalues are all positive when these signs alternate (Descartes).
    if not all(term > 0 for term in (-exact).charpoly().coeffs()):
        raise NoAnswerError("cov is not positive definite, so it is no covariance matrix")
    warn_of_noisy_covariance(exact, matrix)
    column = exact_entries(means)
    return (column.transpose() * exact.solve(column))[0, 0]


def _rows_as_columns(cov: Any) -> Sample:
    """Return the matrix with its rows in the order of its columns, if both have labels."""
    matrix = as_sample([cov] if np.isscalar(cov) or getattr(cov, "ndim", 1) == 0 else cov, "cov")
    rows = labels.axis_labels(cov, 0)
    if not rows or len(rows) != matrix.values.shape[1]:
        return matrix
    if not matrix.names or (labels.are_default(matrix.names) and not rows[0].isdecimal()):
        return matrix._replace(names=rows)
    return matrix.take(labels.positions(matrix.names, rows, "cov's columns", "its index"))


@np.errstate(over="ignore", under="ignore")
def _require_symmetry(matrix: Sample) -> None:
    # Two halves that were computed apart differ by a few roundings.
    values, spread = matrix.values, np.sqrt(np.abs(matrix.values.diagonal()))
    skew = np.abs(values - values.T) > largest_noise([matrix]) * np.outer(spread, spread)
    if skew.any():
        i, j = (matrix.label(at) if matrix.names else at + 1 for at in np.argwhere(skew)[0])
        raise NoAnswerError(f"cov is not symmetric: its entries ({i}, {j}) and ({j}, {i}) differ")
