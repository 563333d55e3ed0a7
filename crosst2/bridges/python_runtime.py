"""Loading and calling Python functions, in a worker or, for a callable, in the harness itself."""

import inspect
import numbers
import platform
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module, metadata, util
from itertools import chain
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from crosst2.bridges.machine import loaded_blas, processor
from crosst2.bridges.protocol import decode, encode


def handle(request: bytes) -> bytes:
    """Answer one request of the protocol."""
    operation, *arguments = decode(request)
    try:
        if operation == "info":
            return encode(["ok", *chain(*describe_runtime().items())])
        if operation == "require":
            return encode(["ok", metadata.version(arguments[0])])
        function = _function(*arguments[:2])
    except metadata.PackageNotFoundError:
        return encode(["error", f"the Python package {arguments[0]} is not installed"])
    except (Exception, SystemExit) as error:
        return encode(["error", _message(error)])
    if operation == "load":
        return encode(["ok"])
    return encode(call(function, arguments[2:]))


def call(function: Callable[..., Any], arguments: Sequence[Any]) -> list[Any]:
    """Call `function` with a request's count, inputs and options, and return the reply."""
    count = int(arguments[0])
    options = dict(zip(arguments[count + 1 :: 2], arguments[count + 2 :: 2], strict=True))
    for name in options:
        if name not in _keywords(function):
            return ["skipped", name]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = function(*arguments[1 : count + 1], **options)
    except Exception as error:
        return ["error", _message(error)]
    return ["ok", *(item for pair in _flatten(result) for item in pair)]


def _flatten(result: Any) -> Iterator[tuple[str, float | str]]:
    for name, value in _members(result):
        if isinstance(value, np.ndarray):
            value = value.ravel()[:3].tolist()
        if isinstance(value, list | tuple) and len(value) in (1, 2):
            for index, item in enumerate(value, 1):
                yield f"{name}:{index}", _number(item)
        elif value is not None:
            yield str(name), _number(value)


def _members(result: Any) -> list[tuple[Any, Any]]:
    if isinstance(result, Mapping):
        return list(result.items())
    if hasattr(result, "iloc"):
        return [(name, np.asarray(value)) for name, value in result.items()]
    if type(result) in (tuple, list):
        return [("#1", result[0]), ("#2", result[1])] if len(result) == 2 else []
    members = []
    for name in dir(result):
        try:
            if not name.startswith("_") and not callable(value := getattr(result, name)):
                members.append((name, value))
        except Exception:
            continue  # A property that cannot be read is not one of the results.
    return members


def _number(value: Any) -> float | str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            return float(value)
        except OverflowError:
            return "an integer too large for a double"
    return type(value).__name__


def _keywords(function: Callable[..., Any]) -> Mapping[str, object]:
    try:
        return inspect.signature(function).parameters
    except ValueError:
        return {}


def _function(file: str, name: str) -> Callable[..., Any]:
    function: Callable[..., Any] | None = getattr(_module(file), name, None)
    if not callable(function):
        raise LookupError(f"it defines no function {name}")
    return function


@cache
def _module(file: str) -> ModuleType:
    path = Path(file)
    root = next(folder for folder in path.parents if not (folder / "__init__.py").exists())
    # The file may import its neighbours, or the project that it is run from.
    if root != path.parent:
        sys.path.insert(0, str(root))
        return import_module(".".join(path.relative_to(root).with_suffix("").parts))
    sys.path += [str(root), str(Path.cwd())]
    spec = util.spec_from_file_location(f"crosst2_loaded_{len(sys.path)}", path)
    if spec is None or spec.loader is None:
        raise ImportError("it is not a Python file")
    module = sys.modules[spec.name] = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def describe_runtime() -> dict[str, str]:
    """Return the versions, BLAS kernel and processor of this process."""
    blas, kernel = loaded_blas()
    facts = {"version": f"Python {platform.python_version()}", "blas": blas, "blas_kernel": kernel}
    return facts | {
        "cpu": processor(),
        **{name: metadata.version(name) for name in ("numpy", "scipy")},
    }


def _message(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
