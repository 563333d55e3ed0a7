"""Numba's decorator as this project uses it. Importing it loads Numba."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

from numba import config, njit

Function = TypeVar("Function", bound=Callable[..., Any])

DISABLED = bool(config.DISABLE_JIT)


def compiled(function: Function) -> Function:
    """Compile `function` on first use, with IEEE arithmetic and without the interpreter lock."""
    options = {"nogil": True, "error_model": "numpy"}
    return cast("Function", njit(cache=can_cache(), **options)(function))


@cache
def can_cache() -> bool:
    """Return whether Numba finds a folder that it may write its cache to."""
    try:
        njit(cache=True)(compiled)
    except RuntimeError:
        return False
    return True
