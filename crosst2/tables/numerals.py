"""From a cell's text to the nearest double, without guessing at decimal marks."""

import re
from collections.abc import Iterable

from crosst2.tables.grid import Stored

MISSING = frozenset(
    ("", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", ".", "-", "?", "–", "—")
)
PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
LOOKALIKES = str.maketrans("−–０１２３４５６７８９．，－\xa0\u202f\u2009’", "--0123456789.,-   '")
UNITS = "%$€£¥ "


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)"
    return re.compile(
        rf"[+-]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def tidied(cell: str) -> str:
    """Replace typographic signs and digits, and drop the apostrophe that marks text in Excel."""
    return cell.translate(LOOKALIKES).removeprefix("'")


def is_missing(cell: str) -> bool:
    """Say whether `cell` is empty, or one of the usual marks for a missing value."""
    return cell.casefold() in MISSING


def readings(cell: str) -> list[str]:
    """Return the decimal marks under which `cell` is a number."""
    return [mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(tidied(cell))]


def is_number(cell: str) -> bool:
    """Say whether `cell` is a number under either decimal mark."""
    return bool(PLAIN.fullmatch(cell) or readings(cell))


def is_quantity(cell: str) -> bool:
    """Say whether `cell` is a number, perhaps with a per cent or currency sign."""
    return is_number(cell.strip(UNITS))


def value(cell: str, decimal: str) -> float | None:
    """Return the nearest double, or None if `cell` is not a number with this decimal mark."""
    if isinstance(cell, Stored) or (decimal == "." and PLAIN.fullmatch(cell)):
        return float(cell)
    if not PATTERNS[decimal].fullmatch(text := tidied(cell)):
        return None
    return float(re.sub(rf"[^0-9eE+\-{decimal}]", "", text).replace(",", "."))


def lone_value(cell: str) -> float | None:
    """Return the value of a code or id, in which a comma can only be the decimal mark."""
    return value(cell, "," if "," in cell else ".")


def shown_decimal(cells: Iterable[str]) -> str | None:
    """Return the decimal mark of the first cell that can be read only one way."""
    marks = (readings(cell) for cell in cells if not isinstance(cell, Stored))
    return next((found[0] for found in marks if len(found) == 1), None)
