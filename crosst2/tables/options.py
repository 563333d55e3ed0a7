"""What a user can say about a file that does not say it itself."""

from typing import NamedTuple

DECIMALS = (".", ",")


class ReadOptions(NamedTuple):
    """Each is found out from the file if it is None. A `header_row` of 0 means there is none."""

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
