"""Numbers that carry a unit, and cells that only resemble numbers."""

import re

from crosst2.tables import numerals

CURRENCY = r"[A-Z]{0,2}[$€£¥₹₩₽]|(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|kr)"
NUMERAL = rf"[+-]?[.,]?[0-9](?:[0-9.,']| (?=[0-9]{{3}}))*{numerals.EXPONENT}"
# A digit may stand in a unit only as a power, as in kg/m2 and s^-1.
UNIT = r"(?:[^\W\d]|[%‰°$€£¥₹₩₽'\"′″/])(?:[^\d,;()<>±]|(?<=[^\W\d])[23]\b|\^-?\d)*"
QUANTITY = re.compile(rf"([+-]?)({CURRENCY})? ?({NUMERAL})( ?)({UNIT})?")
# Units that are no label's ending, even when they follow a whole number without a space.
KNOWN_UNIT = re.compile(
    r"[kcdmµμunpMG]?(?:g|m|[lL]|s|mol|Hz|Pa|bar|cal|[JWVN])[²³23]?(?:/.+)?|[mµμun][AM]|[dty]"
    r"|(?i:kg|lbs?|oz|ft|in|mi|mph|sec|min|hrs?|h|days?|wks?|yrs?|years?|mo|per|deg|mmhg|bpm|rpm|pp[mb]|px|db"
    r"|[kmgt]i?b)|[%‰°$€£¥₹₩₽'\"′″].*"
)
# <0.5, ~3, (3.4), 3.4*, pH 3.4, 3.4 ± 0.2 and 12 (3); but no date, time, range or version.
NEAR_NUMBER = re.compile(
    r"[<>≤≥~≈=(\[*]+ ?[+-]?[$€£]?[0-9.,]*[0-9][)\]]?(?: ?[^\W\d].*|%)?"
    r"|[+-]?[0-9]*[.,][0-9]+(?:[^0-9.,:/-].*|-)?"
    r"|[^\W\d]{1,3}(?:\. ?| )[+-]?[0-9]+[.,][0-9]+"
    r"|[+-]?[0-9]+ ?(?:[*†‡?]+|(?:±|\+/?-|\() ?[0-9].*)"
)


def split_unit(cell: str) -> tuple[str, str] | None:
    """Return a cell's number and its unit, which may be empty.

    >>> split_unit("3.4 kg"), split_unit("-$1,200.50"), split_unit("7"), split_unit("2nd")
    (('3.4', 'kg'), ('-1,200.50', '$'), ('7', ''), None)
    """
    if isinstance(cell, numerals.Stored) or numerals.is_number(cell):
        return cell, ""
    if not (found := QUANTITY.fullmatch(numerals.tidied(cell))):
        return None
    sign, currency, number, space, unit = found.groups("")
    if not numerals.is_number(number := sign + number):
        return None
    fraction = not number.lstrip("+-").isdecimal()
    if (
        currency
        or KNOWN_UNIT.fullmatch(unit.partition(" ")[0])
        or ((space or fraction) and " " not in unit)
    ):
        return number, f"{currency} {unit}".strip()
    return None


def resembles_number(cell: str) -> bool:
    """Say whether `cell` is a number, bare or with a unit, a bound, a flag or an error."""
    return split_unit(cell) is not None or bool(NEAR_NUMBER.fullmatch(numerals.tidied(cell)))
