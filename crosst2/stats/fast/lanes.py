"""What Numba lacks: the fused multiply-add, and vectors of doubles.

A compiler vectorises a sum only if it may reorder it, which would void the error bounds. `Lanes`
take +, − and `abs` lane by lane, and round as doubles do.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

# Two AVX2 registers, or one of AVX-512.
LANES = 8
VECTOR = ir.VectorType(ir.DoubleType(), LANES)

Lanes = Any


class LanesType(types.Type):  # type: ignore[misc]
    """Numba's name for a vector."""


LANES_TYPE = LanesType("Lanes")
register_model(LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


def _call(builder: Any, name: str, arguments: Any) -> Any:
    kind = arguments[0].type
    name = f"llvm.{name}.{f'v{LANES}' if kind == VECTOR else ''}f64"
    declared = ir.FunctionType(kind, [kind] * len(arguments))
    return builder.call(cgutils.get_or_insert_function(builder.module, declared, name), arguments)


def _shuffled(builder: Any, vector: Any, lanes: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(cgutils.int32_t, len(lanes)), lanes)
    return builder.shuffle_vector(vector, vector, mask)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), VECTOR.as_pointer())


def _define(symbol: Any, instruction: str) -> None:
    type_callable(symbol)(lambda _: lambda a, b: a if a == b == LANES_TYPE else None)
    lower_builtin(symbol, LanesType, LanesType)(
        lambda _, builder, __, arguments: getattr(builder, instruction)(*arguments)
    )


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
type_callable(abs)(lambda _: lambda a: a if a == LANES_TYPE else None)
lower_builtin(abs, LanesType)(lambda _, builder, __, arguments: _call(builder, "fabs", arguments))


@intrinsic  # type: ignore[untyped-decorator]
def fma(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """Return a × b + c, rounded once, for doubles or lanes."""
    return a(a, a, a), lambda _, builder, __, arguments: _call(builder, "fma", arguments)


@intrinsic  # type: ignore[untyped-decorator]
def repeated(typing: Any, value: Any) -> Any:
    """Return `value` in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(VECTOR(None), arguments[0], cgutils.int32_t(0))
        return _shuffled(builder, first, [0] * LANES)

    return LANES_TYPE(types.float64), generate


@intrinsic  # type: ignore[untyped-decorator]
def added_up(typing: Any, lanes: Any) -> Any:
    """Return the sum of the lanes, taken in pairs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (vector,) = arguments
        while half := vector.type.count // 2:
            halves = (_shuffled(builder, vector, [*range(at, at + half)]) for at in (0, half))
            vector = builder.fadd(*halves)
        return builder.extract_element(vector, cgutils.int32_t(0))

    return types.float64(LANES_TYPE), generate


@intrinsic  # type: ignore[untyped-decorator]
def load(typing: Any, array: Any, start: Any) -> Any:
    """Return the entries of a contiguous array from `start` on."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return LANES_TYPE(array, types.intp), generate


@intrinsic  # type: ignore[untyped-decorator]
def gather(typing: Any, matrix: Any, row: Any, column: Any) -> Any:
    """Return the entries of a column from `row` on, however the matrix lies in memory."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        down, across = cgutils.unpack_tuple(builder, array.strides)
        offset = builder.add(builder.mul(arguments[1], down), builder.mul(arguments[2], across))
        place, vector = cgutils.pointer_add(builder, array.data, offset), VECTOR(None)
        for lane in range(LANES):
            value = builder.load(place, align=1)
            vector = builder.insert_element(vector, value, cgutils.int32_t(lane))
            place = cgutils.pointer_add(builder, place, down)
        return vector

    return LANES_TYPE(matrix, types.intp, types.intp), generate


@intrinsic  # type: ignore[untyped-decorator]
def store(typing: Any, array: Any, start: Any, lanes: Any) -> Any:
    """Write the entries of a contiguous array from `start` on."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(array, types.intp, LANES_TYPE), generate
