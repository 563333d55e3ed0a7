"""Text tables: CSV with any common separator, TSV, and columns aligned with spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from crosst2.errors import InputError
from crosst2.tables.grid import Row
from crosst2.tables.options import ReadOptions

SPACE = " "
NAMED_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": SPACE, "whitespace": SPACE}
DECLARATION = re.compile(r'\A"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
QUOTED_OR_WORD = re.compile(r'"((?:[^"]|"")*)"|(\S+)')
WIDE_GAP = re.compile(r"\s{2,}|\t")
COMMA_NUMBER = re.compile(r"[+-]?\d+(,\d+)?")
BLANKS = " \t\n\xa0\u2003\u2009\u202f\u3000\u200b\ufeff"
SAMPLE_LINES = 200


def read_delimited(text: str, options: ReadOptions) -> tuple[list[Row], str]:
    """Return the rows and the separator that was used."""
    separator = NAMED_SEPARATORS.get(options.separator or "", options.separator)
    if separator is not None and (len(separator) != 1 or separator in '"\n\r'):
        raise InputError(f"--sep takes one character, tab or space, not {separator!r}")
    if declared := DECLARATION.match(text):
        separator, text = separator or declared[1], "\n" + text[declared.end() :]
    lines = list(islice((line for line in io.StringIO(text) if line.strip(BLANKS)), SAMPLE_LINES))
    separator = separator or _guess_separator(lines, options.decimal)
    if separator == SPACE:
        split = _at_wide_gaps if _has_spaces_in_cells(lines) else _at_spaces
        return [Row(n, split(line)) for n, line in enumerate(text.split("\n"), 1)], separator

    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            rows.append(Row(number, [cell.strip(BLANKS) for cell in cells]))
            spans_lines, number = reader.line_num > number, reader.line_num + 1
            # A lost closing quote swallows the rows after it into one cell.
            if (
                spans_lines
                and any(separator in c and "\n" in c for c in cells)
                and _is_runaway(text)
            ):
                raise csv.Error("a quotation mark is never closed")
    except csv.Error as error:
        raise InputError(f"row {rows[-1].number if rows else 1}: {error}") from None
    return rows, separator


def _guess_separator(lines: Sequence[str], decimal: str | None) -> str:
    try:
        widths = {mark: [len(row) for row in csv.reader(lines, delimiter=mark)] for mark in "\t;|,"}
    except csv.Error as error:
        raise InputError(f"this is not a table: {error}") from None
    words = [_at_spaces(line) for line in lines]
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

    narrow, wide = ([len(split(line)) for line in lines] for split in (_at_spaces, _at_wide_gaps))
    return regular(wide) > regular(narrow)


def _at_spaces(line: str) -> list[str]:
    return [word or quoted.replace('""', '"') for quoted, word in QUOTED_OR_WORD.findall(line)]


def _at_wide_gaps(line: str) -> list[str]:
    return [cell.strip('"') for cell in WIDE_GAP.split(line.strip(BLANKS))]


def _is_runaway(text: str) -> bool:
    return text.count('"') % 2 == 1
