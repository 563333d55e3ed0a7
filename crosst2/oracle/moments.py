"""Exact means and sums of squares of a matrix of doubles."""

from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from numpy.typing import ArrayLike, NDArray

from crosst2.errors import InputError, NonFiniteError, SingularCovarianceError, TooFewRowsError

# Rows are turned into big integers this many at a time, which bounds the memory used.
BLOCK_ROWS = 1024


def finite_matrix(values: ArrayLike) -> NDArray[np.float64]:
    """Return `values` as a matrix of finite doubles; a vector is one column."""
    matrix = np.asarray(values, dtype=np.float64)
    if matrix.ndim < 2:
        matrix = matrix.reshape(-1, 1)
    if matrix.ndim > 2 or matrix.shape[1] == 0:
        raise InputError(f"expected rows and columns, not an array of shape {matrix.shape}")
    if not np.isfinite(matrix).all():
        raise NonFiniteError("the input holds NaN or infinity")
    return matrix


def as_integers(matrix: NDArray[np.float64]) -> tuple[fmpz_mat, fmpq]:
    """Return integers and one power of two whose product is exactly `matrix`."""
    fractions, exponents = np.frexp(matrix.ravel())
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    lowest = int(exponents.min())
    integers = mantissas.astype(object) << (exponents - lowest).astype(object)
    return fmpz_mat(*matrix.shape, integers.tolist()), fmpq(2) ** (lowest - 53)


def as_rationals(values: ArrayLike) -> fmpq_mat:
    """Return the exact matrix, or column vector, that `values` holds."""
    integers, unit = as_integers(finite_matrix(values))
    return fmpq_mat(integers) * unit


@dataclass(frozen=True)
class Moments:
    """The number of rows, the column of means, and Σ (x − mean)(x − mean)'."""

    rows: int
    mean: fmpq_mat
    scatter: fmpq_mat

    @classmethod
    def of(cls, values: ArrayLike) -> "Moments":
        """Summarise a sample whose rows are observations."""
        matrix = finite_matrix(values)
        rows, columns = matrix.shape
        if rows == 0:
            raise TooFewRowsError("a sample has no rows")
        sums, products = fmpq_mat(columns, 1), fmpq_mat(columns, columns)
        for start in range(0, rows, BLOCK_ROWS):
            block, unit = as_integers(matrix[start : start + BLOCK_ROWS])
            transposed = block.transpose()
            ones = fmpz_mat(block.nrows(), 1, [1] * block.nrows())
            sums += fmpq_mat(transposed * ones) * unit
            products += fmpq_mat(transposed * block) * unit**2
        # The one-pass formula is harmless here, because nothing is rounded.
        return cls(rows, sums / rows, products - sums * sums.transpose() / rows)

    @classmethod
    def of_differences(cls, x: ArrayLike, y: ArrayLike) -> "Moments":
        """Summarise the rows of x − y, without rounding the differences."""
        first, second = finite_matrix(x), finite_matrix(y)
        if first.shape != second.shape:
            raise InputError(f"paired samples differ in shape: {first.shape} and {second.shape}")
        both = cls.of(np.hstack([first, second]))
        identity = np.eye(first.shape[1])
        subtract = as_rationals(np.hstack([identity, -identity]))
        scatter = subtract * both.scatter * subtract.transpose()
        return cls(both.rows, subtract * both.mean, scatter)

    @classmethod
    def of_groups(cls, x: ArrayLike, y: ArrayLike) -> tuple["Moments", "Moments"]:
        """Summarise two samples of the same variables."""
        first, second = cls.of(x), cls.of(y)
        if first.columns != second.columns:
            raise InputError(f"x has {first.columns} columns but y has {second.columns}")
        return first, second

    @property
    def columns(self) -> int:
        """The number of variables."""
        return self.mean.nrows()

    @property
    def covariance(self) -> fmpq_mat:
        """The unbiased covariance matrix."""
        if self.rows < 2:
            raise TooFewRowsError("a covariance needs at least 2 rows")
        return self.scatter / (self.rows - 1)

    def mean_minus(self, popmean: ArrayLike | None) -> fmpq_mat:
        """Return the mean less `popmean`, which is zero if not given."""
        if popmean is None:
            return self.mean
        null = as_rationals(np.ravel(popmean))
        if null.nrows() != self.columns:
            raise InputError(f"popmean has {null.nrows()} values for {self.columns} columns")
        return self.mean - null


def solve(covariance: fmpq_mat, right: fmpq_mat) -> fmpq_mat:
    """Return covariance⁻¹ × right, or say exactly why there is no inverse."""
    try:
        return covariance.solve(right)
    except ZeroDivisionError:
        raise singularity(covariance) from None


def singularity(covariance: fmpq_mat) -> SingularCovarianceError:
    """Return the error that names the first column which the earlier ones determine."""
    reduced, _ = covariance.rref()
    column = next(j for j in range(covariance.ncols()) if reduced[j, j] == 0)
    parents = ", ".join(str(i) for i in range(column) if reduced[i, column] != 0)
    problem = f"is a linear combination of columns {parents}" if parents else "has no variance"
    return SingularCovarianceError(f"column {column} {problem} (columns count from 0)")
