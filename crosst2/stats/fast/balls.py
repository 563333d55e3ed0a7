"""Ball arithmetic in double-doubles. docs/rounding.md derives each constant.

A result holds the exact result for all numbers in its operands. One that cannot be bounded has a
part that is infinite or NaN, as has all that is computed from it.
"""

import math
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray

from crosst2.stats.fast.compiling import inlined, inner
from crosst2.stats.fast.lanes import fma

# A radius is itself rounded, up to 16 times, and takes |high| for |high + low|.
UP = 1 + 2.0**-48
# Far more than an operation can lose to underflow.
TINY = 2.0**-960
PRODUCT_ERROR, QUOTIENT_ERROR = 2.0**-103, 2.0**-102

Balls = NDArray[np.float64]
"""An array whose last axis holds high, low and radius."""


class _Parts(NamedTuple):
    high: float
    low: float
    radius: float


if TYPE_CHECKING:

    class Ball:
        """The numbers within `radius` of high + low; `high` is the double nearest to that sum."""

        high: float
        low: float
        radius: float

        def __init__(self, high: float, low: float, radius: float) -> None: ...
        def __add__(self, other: "Ball | float") -> "Ball": ...

        __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __add__
        __truediv__ = __rtruediv__ = __add__
else:
    Ball = _Parts

UNKNOWN = Ball(math.nan, math.nan, math.nan)
ZERO, ONE = Ball(0.0, 0.0, 0.0), Ball(1.0, 0.0, 0.0)


@inlined
def two_sum(a: float, b: float) -> tuple[float, float]:
    """Return the rounded sum, and exactly what the rounding dropped."""
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)


@inner
def _add(a: Ball, b: Ball) -> Ball:
    high, carried = two_sum(a.high, b.high)
    low, lost = two_sum(a.low, b.low)
    low, also_lost = two_sum(carried, low)
    high, low = two_sum(high, low)
    return Ball(high, low, (a.radius + b.radius + abs(lost) + abs(also_lost)) * UP)


@inner
def _subtract(a: Ball, b: Ball) -> Ball:
    return _add(a, Ball(-b.high, -b.low, b.radius))


@inner
def _multiply(a: Ball, b: Ball) -> Ball:
    product = a.high * b.high
    rest = fma(a.low, b.high, fma(a.high, b.low, fma(a.high, b.high, -product)))
    radius = abs(a.high) * b.radius + (abs(b.high) + b.radius) * a.radius
    high = product + rest
    return Ball(high, rest - (high - product), (radius + PRODUCT_ERROR * abs(product)) * UP + TINY)


@inner
def _divide(a: Ball, b: Ball) -> Ball:
    quotient = a.high / b.high
    rest = fma(-quotient, b.low, fma(-quotient, b.high, a.high) + a.low) / b.high
    radius = (a.radius + abs(quotient) * b.radius + TINY) / (abs(b.high) - b.radius)
    if not 2 * b.radius < abs(b.high):
        radius = math.nan
    high = quotient + rest
    radius = (radius + QUOTIENT_ERROR * abs(quotient)) * UP + TINY
    return Ball(high, rest - (high - quotient), radius)


@inner
def sqrt(a: Ball) -> Ball:
    """Return the square root of a positive ball."""
    if not 2 * a.radius < a.high:
        return UNKNOWN
    root = math.sqrt(a.high)
    rest = (fma(-root, root, a.high) + a.low) / (2 * root)
    high = root + rest
    return Ball(high, rest - (high - root), ((a.radius + TINY) / root + PRODUCT_ERROR * root) * UP)


@inner
def times_count(a: Ball, count: float) -> Ball:
    """Multiply by a positive whole number. Unlike `*`, this leaves an exact result no radius."""
    high, low = a.high * count, a.low * count
    return Ball(high, fma(a.high, count, -high), a.radius * count * UP) + Ball(
        low, fma(a.low, count, -low), 0.0
    )


@inner
def over_count(a: Ball, count: float) -> Ball:
    """Divide by a positive whole number. Unlike `/`, this leaves an exact result no radius."""
    quotient = a.high / count
    rest, lost = two_sum(fma(-quotient, count, a.high), a.low)
    low = rest / count
    left = a.radius + abs(lost) + abs(fma(-low, count, rest))
    high, low = two_sum(quotient, low)
    return Ball(high, low, left / count * UP + TINY if left else 0.0)


@inner
def size(a: Ball) -> float:
    """Return a bound on the absolute value."""
    return (abs(a.high) + a.radius) * UP


@inner
def widened(a: Ball, error: float) -> Ball:
    """Add `error`, which may have been rounded a few times, to the radius."""
    return Ball(a.high, a.low, (a.radius + error) * UP + TINY)


@inlined
def read(balls: Balls, i: int, j: int) -> Ball:
    """Return an entry of a matrix of balls."""
    row, column = np.uintp(i), np.uintp(j)  # Unsigned, so that Numba looks for no negative index.
    return Ball(balls[row, column, 0], balls[row, column, 1], balls[row, column, 2])


@inlined
def write(balls: Balls, i: int, j: int, ball: Ball) -> None:
    """Set an entry of a matrix of balls."""
    row, column = np.uintp(i), np.uintp(j)
    balls[row, column, 0] = ball.high
    balls[row, column, 1] = ball.low
    balls[row, column, 2] = ball.radius


def _define(function: Callable[[Ball, Ball], Ball], *symbols: Any) -> None:
    """Let operators call `function`. A double, or an integer below 2**53, is an exact ball."""
    ball = types.NamedUniTuple(types.float64, 3, Ball)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zero, balls = context.get_constant(types.float64, 0.0), []
        for value, kind in zip(arguments, signature.args, strict=True):
            if kind != ball:
                high = context.cast(builder, value, kind, types.float64)
                value = context.make_tuple(builder, ball, [high, zero, zero])
            balls.append(value)
        callee = context.typing_context.resolve_value_type(function)
        called = callee.get_call_type(context.typing_context, (ball, ball), {})
        return context.get_function(callee, called)(builder, balls)

    for symbol in symbols:
        type_callable(symbol)(lambda _: lambda a, b: ball if ball in (a, b) else None)
        for operands in (ball, ball), (ball, types.Number), (types.Number, ball):
            lower_builtin(symbol, *operands)(generate)


_define(_add, operator.add, operator.iadd)
_define(_subtract, operator.sub, operator.isub)
_define(_multiply, operator.mul, operator.imul)
_define(_divide, operator.truediv, operator.itruediv)
