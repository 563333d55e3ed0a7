"""What a user can say about a file that does not say it itself."""

from collections.abc import Sequence
from typing import NamedTuple

DECIMALS = (".", ",")


class ReadOptions(NamedTuple):
    """What is None is found out from the file. A `header_row` of 0 means there is none.

    `skip_rows` and `keep_rows` are written as for `row_ranges`. `several_files` says that the
    same options serve another file too, so that advice on rows must name the file.
    """

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    skip_rows: Sequence[str] = ()
    keep_rows: Sequence[str] = ()
    missing: Sequence[str] = ()
    several_files: bool = False
