"""`crosst2 test`."""

import argparse

from crosst2.cli.analysis import analyse
from crosst2.cli.data_options import add_data_options, load_study
from crosst2.cli.options import add_json_option
from crosst2.cli.printouts.analysis import analysis_json, analysis_text
from crosst2.cli.status import PASSED
from crosst2.stats.hotelling import METHODS
from crosst2.stats.ttest import ALTERNATIVES
from crosst2.support import strict_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        default=["-"],
        metavar="FILE",
        help="one table, or one for each group; - or none for standard input",
    )
    add(
        "--method",
        choices=(*METHODS, "welch"),
        default="pooled",
        help="for two samples; all but pooled allow unequal covariances",
    )
    add("--alternative", choices=ALTERNATIVES, default="two-sided", help="for one column")
    add("--alpha", type=float, default=0.05, help="for the decision and intervals (default: 0.05)")
    add("--full", action="store_true", help="add the whole two-group analysis")
    add_json_option(parser)
    add_data_options(parser)


def run(args: argparse.Namespace) -> int:
    """Run the test that suits the data, and print it."""
    study = load_study(args.files, args)
    analysis = analyse(study, args.method, args.alternative, args.alpha, args.full)
    print(strict_json.dumps(analysis_json(analysis)) if args.json else analysis_text(analysis))
    return PASSED
