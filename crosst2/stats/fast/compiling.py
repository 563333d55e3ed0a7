"""The decorators of the fast route. Its compiled code allocates nothing: callers bring arrays."""

import zlib
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, cast

from numba import njit, types
from numba.extending import lower_builtin, type_callable

from crosst2.stats.compiled import Function

# Without reference counts and wrappers there is much less to compile.
OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
SOURCES = zlib.crc32(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))

INTEGER, DOUBLE, FLAG = types.intp, types.float64, types.boolean


def own(dimensions: int) -> Any:
    """Return the type of a contiguous array of doubles."""
    return types.Array(DOUBLE, dimensions, "C")


def given(dimensions: int) -> Any:
    """Return the type that takes any array of doubles, so that each function is compiled once."""
    return types.Array(DOUBLE, dimensions, "A", readonly=True, aligned=False)


def inner(function: Function, inline: bool = False) -> Function:
    """Let compiled code call `function`.

    Numba's own ways would compile it again for each constant argument, or each kind of caller.
    """
    dispatcher = njit(no_cpython_wrapper=True, forceinline=inline, **OPTIONS)(function)
    callee = types.Dispatcher(dispatcher)

    @wraps(function)
    def signature_for(*arguments: Any) -> Any:
        return callee.get_call_type(dispatcher.typingctx, (*map(types.unliteral, arguments),), {})

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        # Unrolled loops run out of registers here, and take longer to compile.
        builder.function.attributes.add("optsize")
        return context.get_function(callee, signature)(builder, arguments)

    type_callable(function)(lambda _: signature_for)
    lower_builtin(function, types.VarArg(types.Any))(generate)
    return function


def inlined(function: Function) -> Function:
    """As `inner`, for a step of a hot loop."""
    return inner(function, inline=True)


def entry(*arguments: Any) -> Callable[[Function], Function]:
    """Compile a function for Python to call, or load it from Numba's cache."""

    def decorate(function: Function) -> Function:
        # Numba would notice a change to the function's own file, but not to those that it calls.
        function.__qualname__ += f"_{SOURCES:08x}"
        try:
            return cast("Function", njit(arguments, cache=True, nogil=True, **OPTIONS)(function))
        except (RuntimeError, OSError):
            # The cache cannot be written.
            return cast("Function", njit(arguments, nogil=True, **OPTIONS)(function))

    return decorate
