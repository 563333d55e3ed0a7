"""The distances and kernels that hyppo knows by name: those of SciPy and of scikit-learn."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from crosst2.errors import InputError, unknown_name
from crosst2.stats.inputs import Matrix

How = str | Callable[..., ArrayLike] | None
"""A name, a function from a sample to its n × n matrix, or None if that matrix is what is given."""

ALIASES = {
    "l1": "cityblock",
    "manhattan": "cityblock",
    "l2": "euclidean",
    # NaN is refused or omitted before any distance is taken.
    "nan_euclidean": "euclidean",
    "rbf": "gaussian",
    "poly": "polynomial",
    "precomputed": None,
}
# Adding a constant to a column changes none of these, or nothing that centring leaves of them.
UNMOVED_BY_SHIFTS = (
    *("chebyshev", "cityblock", "euclidean", "mahalanobis", "minkowski", "seuclidean"),
    *("sqeuclidean", "gaussian", "laplacian", "linear"),
)
BOOLEAN = ("dice", "jaccard", "rogerstanimoto", "russellrao", "sokalsneath", "yule")


class Measure(NamedTuple):
    """A distance or kernel under its one name, with the keywords for it."""

    how: How
    options: Mapping[str, Any]

    @classmethod
    def of(cls, how: How, options: Mapping[str, Any]) -> "Measure":
        """Check what the caller gave."""
        if isinstance(how, str):
            how = ALIASES.get(how.lower(), how.lower())
        elif not (how is None or callable(how)):
            raise InputError(f"the distance or kernel must be a name, a function or None: {how!r}")
        if how is None and options:
            raise InputError(f"precomputed matrices take no options, such as {min(options)!r}")
        return cls(how, options)

    def is_plain(self, name: str) -> bool:
        """Say whether this is the measure `name`, with no keywords."""
        return self.how == name and not self.options


def named_distances(values: Matrix, name: Any, **options: Any) -> Matrix:
    """Return the distances between the rows."""
    from scipy.spatial.distance import cdist

    if name == "haversine":
        return _haversine(values, **options)
    points = values != 0 if name in BOOLEAN else values
    matrix: Matrix = cdist(points, points, name, **options)
    np.fill_diagonal(matrix, 0.0)
    return matrix


def named_kernel(values: Matrix, name: str, **options: Any) -> Matrix:
    """Return the similarities between the rows, up to an added constant."""
    if name not in KERNELS:
        raise unknown_name("kernel", name, KERNELS, "or give a function or None")
    return KERNELS[name](values, **options)


def _haversine(values: Matrix) -> Matrix:
    if values.shape[1] != 2:
        raise InputError("haversine takes two columns: latitude and longitude, in radians")
    north, east = (np.sin(np.subtract.outer(column, column) / 2) ** 2 for column in values.T)
    widths = np.cos(values[:, 0])
    angles: Matrix = 2 * np.arcsin(np.sqrt((north + np.outer(widths, widths) * east).clip(0, 1)))
    return angles


def _scale(gamma: float | None, values: Matrix) -> float:
    if gamma is not None and not 0 < gamma < np.inf:
        raise InputError(f"gamma must be a positive number, not {gamma!r}")
    return 1 / values.shape[1] if gamma is None else float(gamma)


def _gaussian(values: Matrix, gamma: float | None = None) -> Matrix:
    return np.expm1(-_scale(gamma, values) * named_distances(values, "sqeuclidean"))


def _laplacian(values: Matrix, gamma: float | None = None) -> Matrix:
    return np.expm1(-_scale(gamma, values) * named_distances(values, "cityblock"))


def _linear(values: Matrix) -> Matrix:
    # An offset would cancel in the centring, and take the digits with it.
    shifted: Matrix = values - values[0]
    return shifted @ shifted.T


def _polynomial(
    values: Matrix, degree: float = 3, gamma: float | None = None, coef0: float = 1
) -> Matrix:
    return (_scale(gamma, values) * (values @ values.T) + coef0) ** degree


def _sigmoid(values: Matrix, gamma: float | None = None, coef0: float = 1) -> Matrix:
    return np.tanh(_scale(gamma, values) * (values @ values.T) + coef0)


def _cosine(values: Matrix) -> Matrix:
    lengths = np.linalg.norm(values, axis=1, keepdims=True)
    directions: Matrix = values / np.where(lengths > 0, lengths, 1)
    return directions @ directions.T


def _additive_chi2(values: Matrix) -> Matrix:
    if values.min() < 0:
        raise InputError("the chi-square kernels take no negative values")
    matrix = np.zeros((len(values), len(values)))
    for column in values.T:
        sums = np.add.outer(column, column)
        matrix -= np.subtract.outer(column, column) ** 2 / np.where(sums > 0, sums, 1)
    return matrix


def _chi2(values: Matrix, gamma: float = 1) -> Matrix:
    return np.expm1(_scale(gamma, values) * _additive_chi2(values))


KERNELS: dict[str, Callable[..., Matrix]] = {
    "gaussian": _gaussian,
    "laplacian": _laplacian,
    "linear": _linear,
    "polynomial": _polynomial,
    "sigmoid": _sigmoid,
    "cosine": _cosine,
    "chi2": _chi2,
    "additive_chi2": _additive_chi2,
}
