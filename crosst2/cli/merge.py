"""`crosst2 merge`."""

import argparse
from pathlib import Path

from crosst2.cli.options import DEFAULT_OUT
from crosst2.cli.status import CHECK_FAILED, PASSED
from crosst2.report.merge import merge
from crosst2.report.output import publish
from crosst2.report.report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument("reports", nargs="+", metavar="REPORT", help="a report.json or its folder")
    parser.add_argument(
        "--out", type=Path, default=DEFAULT_OUT, metavar="DIR", help="default: %(default)s"
    )


def run(args: argparse.Namespace) -> int:
    """Join the shards, write the reports and print the summary."""
    report = merge([(name, Report.read(name)) for name in args.reports])
    publish(report, args.out)
    return PASSED if report.passed else CHECK_FAILED
