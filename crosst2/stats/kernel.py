"""The compiled inner loop of `gram`, for large inputs. Importing it loads Numba."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from crosst2.stats.compiled import compiled
from crosst2.stats.inputs import Matrix

# Four AVX2 registers: enough independent sums to hide the latency of a fused multiply-add.
LANES = 16
# Long enough to make the adding up of the lanes a small part of a dot product.
TILE_ROWS = 512
# Rows copied, and columns multiplied, together: so many stay in the first-level cache.
COPY_ROWS, BAND_COLUMNS = 32, 4
# Each remainder is under 2**-42 of the largest product and passes through 37 roundings; a task
# then adds at most 1024 tiles in double-double.
KERNEL_ERROR = 2.0**-88


@intrinsic  # type: ignore[untyped-decorator]
def _dot(typing_context: Any, tile: Any, first: Any, second: Any, anchor: Any) -> Any:
    """Return the dot product of two rows of `tile` as an exact part and a small remainder.

    The running sum starts from `anchor`, three times its largest possible size, so each step is
    known exactly, and a second fused multiply-add recovers what that step dropped. A compiler
    vectorises a sum only if it may reorder it, which would undo this; hence the explicit vectors.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        vector = ir.VectorType(ir.DoubleType(), LANES)
        fma = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(vector, [vector] * 3), f"llvm.fma.v{LANES}f64"
        )

        def shuffled(value: Any, lanes: list[int]) -> Any:
            mask = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes)
            return builder.shuffle_vector(value, value, mask)

        def added_up(value: Any) -> Any:
            while (half := value.type.count // 2) >= 1:
                lanes = list(range(2 * half))
                value = builder.fadd(shuffled(value, lanes[:half]), shuffled(value, lanes[half:]))
            return builder.extract_element(value, cgutils.int32_t(0))

        def load(row: Any, step: Any) -> Any:
            start = builder.mul(row, row.type(TILE_ROWS))
            place = builder.gep(data, [builder.add(start, builder.mul(step, step.type(LANES)))])
            return builder.load(builder.bitcast(place, vector.as_pointer()), align=8)

        zeros = ir.Constant(vector, None)
        anchors = builder.insert_element(zeros, arguments[3], cgutils.int32_t(0))
        anchors = shuffled(anchors, [0] * LANES)
        sums = cgutils.alloca_once_value(builder, anchors)
        remainders = cgutils.alloca_once_value(builder, zeros)
        with cgutils.for_range(builder, cgutils.intp_t(TILE_ROWS // LANES)) as loop:
            left, right = load(arguments[1], loop.index), load(arguments[2], loop.index)
            before = builder.load(sums)
            after = builder.call(fma, [left, right, before])
            dropped = builder.call(fma, [left, right, builder.fsub(before, after)])
            builder.store(after, sums)
            builder.store(builder.fadd(builder.load(remainders), dropped), remainders)
        parts = builder.fsub(builder.load(sums), anchors), builder.load(remainders)
        return context.make_tuple(builder, signature.return_type, [added_up(p) for p in parts])

    return types.UniTuple(types.float64, 2)(tile, types.intp, types.intp, types.float64), generate


@compiled
def accumulate(
    values: Matrix, shift: Matrix, indicator: int, high: Matrix, low: Matrix, scale: Matrix
) -> None:
    """Add the cross-products of `values` − `shift` and a column of ones to `high` and `low`."""
    rows, columns = values.shape
    # Vector loads that straddle a cache line take twice as long.
    space = np.zeros((columns + 1) * TILE_ROWS + 8)
    skip = (-space.ctypes.data % 64) // 8
    tile = space[skip : skip + (columns + 1) * TILE_ROWS].reshape(columns + 1, TILE_ROWS)
    bits = tile.view(np.int64)
    largest = np.ones(columns + 1)
    largest_bits = largest.view(np.int64)
    places = np.arange(columns + 1)
    places[columns] = indicator
    tile[columns] = 1.0
    scale[indicator] = 1.0

    for start in range(0, rows, TILE_ROWS):
        block = values[start : start + TILE_ROWS]
        tile[:, len(block) :] = 0.0
        for begin in range(0, len(block), COPY_ROWS):
            for column in range(columns):
                source, target = block[begin : begin + COPY_ROWS, column], tile[column, begin:]
                offset = shift[column]
                for row in range(len(source)):
                    target[row] = source[row] - offset
        for column in range(columns):
            # Without its sign, a double orders as its bits do, and NaN comes last.
            top = 0
            for row in range(TILE_ROWS):
                top = max(top, bits[column, row] & (2**63 - 1))
            largest_bits[column] = top
            scale[column] = np.maximum(scale[column], largest[column])

        for band in range(0, columns + 1, BAND_COLUMNS):
            end = min(band + BAND_COLUMNS, columns + 1)
            for second in range(end):
                for first in range(max(band, second), end):
                    anchor = 3.0 * TILE_ROWS * largest[first] * largest[second]
                    exact, remainder = _dot(tile, first, second, anchor)
                    i, j = np.uint64(places[first]), np.uint64(places[second])
                    total = high[i, j] + exact
                    from_exact = total - high[i, j]
                    rest = (high[i, j] - (total - from_exact)) + (exact - from_exact)
                    rest += low[i, j] + remainder
                    high[i, j] = total + rest
                    low[i, j] = rest - ((total + rest) - total)

    for k in range(len(high)):
        high[:k, k], low[:k, k] = high[k, :k], low[k, :k]


@compiled
def sweep(matrix: Matrix) -> Matrix:
    """Invert a positive definite matrix in place, by Gauss-Jordan elimination."""
    for step in range(len(matrix)):
        pivot, matrix[step, step] = matrix[step, step], 1.0
        pivot_row = matrix[step] / pivot
        for row in matrix:
            factor, row[step] = row[step], 0.0
            for column in range(len(row)):
                row[column] -= factor * pivot_row[column]
        matrix[step] = pivot_row
    return matrix
