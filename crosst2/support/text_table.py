"""Text for the terminal: tables, and users' words made harmless."""

import re
import sys
from collections.abc import Iterable, Sequence

# Control characters could move a terminal's cursor, and XML cannot hold them or lone surrogates.
# Those from U+2028 on break a line, or turn the text after them around.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """Return `text` on one line, with unprintable characters written as escapes."""
    return UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], str(text))


def remark(text: str) -> None:
    """Print one line for the user on standard error."""
    print(f"crosst2: {printable(text)}", file=sys.stderr, flush=True)


def aligned(rows: Iterable[Sequence[str]], left: int = 1) -> list[str]:
    """Return one line for each row. The first `left` columns align left, and the others right."""
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if index < left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in table
    ]
