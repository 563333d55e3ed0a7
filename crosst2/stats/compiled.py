"""Numba's decorator as this project uses it. Importing it loads Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile `function` on first use, with IEEE arithmetic and without the interpreter lock."""
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast("Function", njit(cache=True, **options)(function))
    except RuntimeError:
        # Numba found no folder that it may write its cache to.
        return cast("Function", njit(**options)(function))
