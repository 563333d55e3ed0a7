"""Whether a first row of numbers is a header, such as years or the 0, 1, 2 that pandas writes."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from crosst2.tables import numerals
from crosst2.tables.grid import Row
from crosst2.tables.marks import MISSING_NUMBERS, folded
from crosst2.tables.names import is_id_name, is_subject_name
from crosst2.tables.units import resembles_number

YEARS = range(1800, 2101)
LABEL_NAME = re.compile(r"(.*[ _])?(name|label|group|country|region|year|date|time|species)")
FEWEST_ROWS = 3
# Whole numbers such as ratings are 0, 1, 2 by chance, but seldom this many of them.
LONG_COUNT = 4


def judge_first_row(first: Row, below: Sequence[Row]) -> Literal["header", "doubtful", "data"]:
    """Compare the first row that holds a number with the rows below it."""
    places = [index for index, cell in enumerate(first.cells) if numerals.is_number(cell)]
    leftmost = [row.cells[0] for row in below]
    # What pandas writes for a frame without names: 0, 1, 2 along both edges.
    if (
        not first.cells[0]
        and all(edge == _counted(edge) for edge in (first.cells[1:], leftmost))
        and leftmost
    ):
        return "header"
    if len(below) < FEWEST_ROWS or not places:
        return "data"
    heads = [numerals.lone_value(first.cells[index]) or 0.0 for index in places]
    if not (heads == sorted(set(heads)) or heads == sorted(set(heads), reverse=True)):
        return "data"
    columns = [[row.cells[i] for row in below if i < len(row.cells)] for i in range(places[-1] + 1)]
    columns = [[cell for cell in c if cell.casefold() not in MISSING_NUMBERS] for c in columns]
    apart = [_stands_apart(head, columns[i]) for head, i in zip(heads, places, strict=True)]
    plainer = [_is_plainer(first.cells[index], columns[index]) for index in places]
    odd = [one or other for one, other in zip(apart, plainer, strict=True)]
    years = all(head in YEARS for head in heads)
    corner = first.cells[0] if places[0] else ""
    if (corner and _is_name(corner, columns[0])) or (years and all(apart) and len(first.cells) > 1):
        return "header"
    if len(heads) > 1 and _is_series(heads) and years:
        return "doubtful"
    # pandas counts from 0. A count from 1 is likelier to be data, so it must be longer.
    counting = heads == list(range(len(heads))) or (heads[0] == 1 and len(heads) > 2)
    if counting and _is_series(heads) and len(places) >= len(first.cells) - 1:
        outside = all(_stands_apart(h, columns[i], 0) for h, i in zip(heads, places, strict=True))
        if any(odd) or (len(heads) > 1 and outside) or len(heads) >= LONG_COUNT + heads[0]:
            return "doubtful"
    worded = any(
        not resembles_number(cell) and column and all(map(resembles_number, column))
        for cell, column in zip(first.cells, columns, strict=False)
        if cell.casefold() not in MISSING_NUMBERS
    )
    return "doubtful" if (len(heads) > 1 or years or worded) and all(odd) else "data"


def _is_series(heads: list[float]) -> bool:
    """Say whether numbers go up in ones, as counts and years do, or years in fives or tens."""
    steps = {after - before for before, after in pairwise(heads)}
    return steps <= {1} or (heads[0] in YEARS and steps in ({-1}, {5}, {10}))


def _counted(cells: Sequence[str]) -> list[str]:
    return list(map(str, range(len(cells))))


def _is_name(cell: str, column: list[str]) -> bool:
    """Say whether the first cell, which is no number, names its column."""

    def named(text: str) -> bool:
        return is_id_name(text) or is_subject_name(text) or bool(LABEL_NAME.fullmatch(folded(text)))

    # Words such as "mouse" and "ID_01" also label rows, but then others like them follow.
    stems = {re.sub(r"[\W\d_]+$", "", other).casefold() for other in column}
    alone = not any(map(named, column))
    return named(cell) and alone and (len(stems) == 1 or not is_subject_name(cell))


def _stands_apart(head: float, column: list[str], ranges: float = 2) -> bool:
    """Say whether a number lies so many `ranges` outside its column, or above one of words."""
    values = [value for value in map(numerals.lone_value, column) if value is not None]
    if len(values) < FEWEST_ROWS:
        return len(column) >= FEWEST_ROWS and not values
    low, high = min(values), max(values)
    return not low - ranges * (high - low) <= head <= high + ranges * (high - low)


def _is_plainer(cell: str, column: list[str]) -> bool:
    """Say whether a cell is written as an integer, though hardly any below it is."""
    integers = sum(other.lstrip("+-").isdecimal() for other in column)
    return cell.isdecimal() and len(column) >= FEWEST_ROWS and 5 * integers < len(column)
