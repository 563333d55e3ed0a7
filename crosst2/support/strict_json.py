"""JSON has no NaN or infinity, so those doubles are written as strings that `float` reads back."""

import json
import math
from collections.abc import Mapping


def number(value: float) -> float | str:
    """Return `value`, or "NaN", "Infinity" or "-Infinity"."""
    return value if math.isfinite(value) else json.dumps(value)


def plain(value: object) -> object:
    """Convert nested mappings, sequences and arrays to what strict JSON can hold."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float):
        return number(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def dumps(value: object) -> str:
    """Return indented strict JSON."""
    return json.dumps(plain(value), indent=2, allow_nan=False)
