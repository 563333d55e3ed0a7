"""What the readers share: their libraries, their failures, and choosing among several tables."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from crosst2.errors import InputError, MissingRuntimeError

BLANKS = " \t\n\xa0\u2003\u2009\u202f\u3000\u200b\ufeff"


def library(module: str, format_name: str) -> Any:
    """Import a reader of the extra `formats`."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise MissingRuntimeError(
            f"reading {format_name} needs {package}, from the extra crosst2[formats]: "
            f"python -m pip install {package}"
        ) from error


@contextmanager
def failures_named(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into an error that names its kind."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, MissingRuntimeError, KeyboardInterrupt):
        raise
    # A panic in a Rust library is no Exception.
    except BaseException as error:
        reason = str(error)[:200] or type(error).__name__
        raise InputError(f"this is not a readable {kind} ({reason})") from error


def choose(kind: str, names: Sequence[str], wanted: str | None) -> str:
    """Return the name that is `wanted`, in any letter case, or else the only one."""
    found = list(names)
    if wanted is not None:
        alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        found = [wanted] if wanted in names else alike
    if not names:
        raise InputError(f"it holds no {kind}")
    if len(found) != 1:
        raise InputError(f"choose a {kind} with --sheet: {', '.join(map(repr, names[:40]))}")
    return found[0]
