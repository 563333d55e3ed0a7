"""How a text table is written, found from its first lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from crosst2.errors import InputError
from crosst2.tables.options import ReadOptions
from crosst2.tables.readers.common import BLANKS

SPACE = " "
NAMED_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": SPACE, "whitespace": SPACE}
DECLARATION = re.compile(rb'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
QUOTED_OR_WORD = re.compile(r'"((?:[^"]|"")*)"|(\S+)')
WIDE_GAP = re.compile(r"\s{2,}|\t")
COMMA_NUMBER = re.compile(r"[+-]?\d+(,\d+)?")
COMMENT = re.compile(r"\s*(#|//|%)")
# The lines that Markdown, reStructuredText and database shells draw between and around rows.
RULE = re.compile(r"(?=.*(---|===|:-|-:|\|-+\||-\+-))[-=+:| \t]+\n?|```\w*\s*")
SAMPLE_LINES = 200


class Dialect(NamedTuple):
    """`wide` says that one space does not part cells, and `ruled` that lines are drawn."""

    separator: str
    wide: bool = False
    ruled: bool = False


def find_dialect(data: bytes, options: ReadOptions, skipped: Sequence[range]) -> Dialect:
    """Return the dialect. Comments and the `skipped` lines have no say in it."""
    separator = NAMED_SEPARATORS.get(options.separator or "", options.separator)
    if separator is not None and (len(separator) != 1 or separator in '"\n\r'):
        raise InputError(f"--sep takes one character, tab or space, not {separator!r}")
    if declared := DECLARATION.match(data):
        separator, skipped = separator or declared[1].decode(), [range(1, 2), *skipped]
    lines = _sample(data, skipped, comments=False)
    if len(lines) < 2:
        lines = _sample(data, skipped, comments=True)
    rules = [line for line in lines if RULE.fullmatch(line)]
    lines = [line for line in lines if line not in rules]
    if not separator and any("|" in rule for rule in rules):
        separator = "|"
    separator = separator or _guess_separator(lines, options.decimal)
    return Dialect(separator, separator == SPACE and _has_spaces_in_cells(lines), bool(rules))


def at_spaces(line: str) -> list[str]:
    """Split a line at any spaces outside quotes."""
    return [word or quoted.replace('""', '"') for quoted, word in QUOTED_OR_WORD.findall(line)]


def at_wide_gaps(line: str) -> list[str]:
    """Split a line at tabs, and at two or more spaces."""
    return [cell.strip('"') for cell in WIDE_GAP.split(line.strip(BLANKS))]


def _sample(data: bytes, skipped: Sequence[range], comments: bool) -> list[str]:
    numbered = enumerate(map(bytes.decode, io.BytesIO(data)), 1)
    lines = (line for number, line in numbered if not any(number in each for each in skipped))
    wanted = (line for line in lines if comments or not COMMENT.match(line))
    return list(islice((line for line in wanted if line.strip(BLANKS)), SAMPLE_LINES))


def _guess_separator(lines: Sequence[str], decimal: str | None) -> str:
    try:
        widths = {mark: [len(row) for row in csv.reader(lines, delimiter=mark)] for mark in "\t;|,"}
    except csv.Error as error:
        raise InputError(f"this is not a table: {error}") from None
    words = [at_spaces(line) for line in lines]
    spaced = _usual([len(row) for row in words]) > 1
    for mark, counts in widths.items():
        if _usual(counts) < 2:
            continue
        # Several tabs in a row may only line the columns up.
        if mark == "\t" and len(set(counts)) > 1 and len({len(row) for row in words}) == 1:
            return SPACE
        if mark != ",":
            return mark
        with_commas = [word for row in words[1:] for word in row if "," in word]
        numeric = all(re.fullmatch(r"[+-]?[\d.]+,\d+([eE][+-]?\d+)?", word) for word in with_commas)
        if numeric and spaced:
            return SPACE
        if numeric and decimal == ",":
            return ";"
        if counts[0] == 1 and all(COMMA_NUMBER.fullmatch(line.strip()) for line in lines[1:]):
            raise InputError(
                "the commas may be decimal marks or separators; give --decimal , or --sep ,"
            )
        return mark
    return SPACE if spaced else ";"


def _usual(counts: Sequence[int]) -> int:
    """Return the commonest count; of equally common ones, the greatest."""
    tally = Counter(counts)
    return max(tally, key=lambda count: (tally[count], count), default=0)


def _has_spaces_in_cells(lines: Sequence[str]) -> bool:
    def regular(counts: list[int]) -> int:
        return counts.count(_usual(counts)) if _usual(counts) > 1 else 0

    narrow, wide = ([len(split(line)) for line in lines] for split in (at_spaces, at_wide_gaps))
    return regular(wide) > regular(narrow)
