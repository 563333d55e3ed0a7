"""Argument types that several commands share."""

import argparse
from collections.abc import Callable
from pathlib import Path

from crosst2.tables.options import DECIMALS, ReadOptions

DEFAULT_OUT = Path("reports")


def comma_list(text: str) -> list[str]:
    """Split a comma-separated list."""
    return [item.strip() for item in text.split(",") if item.strip()]


def add_json_option(parser: argparse.ArgumentParser) -> None:
    """Add --json."""
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_nan_policy(add_argument: Callable[..., object]) -> None:
    """Add --nan-policy through a parser's or a group's `add_argument`."""
    add_argument(
        "--nan-policy",
        choices=("raise", "omit"),
        default="raise",
        help="omit drops the rows that have a missing value",
    )


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that settle how a table is read."""
    group = parser.add_argument_group("reading files (needed only where a file is ambiguous)")
    group.add_argument("--sep", metavar="CHAR", help="the separator: a character, tab or space")
    group.add_argument("--decimal", choices=DECIMALS, help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1252 or shift_jis")
    group.add_argument(
        "--sheet",
        metavar="NAME",
        help="the sheet of a workbook, or the table of an R, npz or zip file",
    )
    group.add_argument(
        "--header-row", type=int, metavar="N", help="the row of the names; 0 if there is none"
    )
    for verb, meaning in (
        ("skip", "rows to leave out, by their numbers in the file: 2, 1-4, 10- or FILE:2"),
        ("keep", "rows that are data, though they look like a summary, a comment or a header"),
    ):
        group.add_argument(
            f"--{verb}-rows", action="extend", nargs="+", metavar="ROWS", help=meaning
        )
    group.add_argument(
        "--missing",
        action="append",
        metavar="CODE",
        help="a number or word that marks a missing value; may be repeated",
    )


def reader_options(args: argparse.Namespace) -> ReadOptions:
    """Return the options that `add_reader_options` added."""
    options = ReadOptions(args.sep, args.decimal, args.encoding, args.sheet, args.header_row)
    return options._replace(
        skip_rows=args.skip_rows or (), keep_rows=args.keep_rows or (), missing=args.missing or ()
    )
