"""`crosst2 power`."""

import argparse
from pathlib import Path

import numpy as np

from crosst2.cli.data_options import print_notes
from crosst2.cli.options import add_json_option, add_reader_options, reader_options
from crosst2.cli.printouts.plots import check_plot, plot_power
from crosst2.cli.printouts.power import power_json, power_text
from crosst2.cli.status import PASSED
from crosst2.errors import InputError
from crosst2.stats.inputs import Matrix, Sample, as_row
from crosst2.stats.power_effect import matched_effect
from crosst2.stats.power_grid import (
    PATTERNS,
    Pattern,
    hotelling_power_grid,
    number_list,
    patterned_covariance,
)
from crosst2.support import strict_json
from crosst2.tables.as_written import refusing_noise
from crosst2.tables.design_files import read_covariance, read_means
from crosst2.tables.options import ReadOptions

GRID = ("n", "power", "alpha", "multiplier", "n2")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument_group(
        "the design",
        "Give --n for the power, --power for the smallest N, or both for the smallest K. "
        "A LIST is numbers, or a range such as 0.8 to 0.95 by 0.05.",
    ).add_argument
    add("--n", nargs="+", metavar="LIST", help="the sample size, or the first group's")
    add("--power", nargs="+", metavar="LIST", help="the power to reach")
    add("--alpha", nargs="+", metavar="LIST", help="default: 0.05")
    add(
        "--multiplier",
        "--k",
        nargs="+",
        metavar="LIST",
        help="K, a factor on the means; default: 1",
    )
    add("--n2", nargs="+", metavar="LIST", help="two groups: the second one's size")
    add("--ratio", type=float, help="two groups: the second one's size over the first's")
    effect = parser.add_argument_group("the effect")
    means = effect.add_mutually_exclusive_group(required=True).add_argument
    means("--means", nargs="+", metavar="DIFFERENCE", help="one for each variable")
    means("--means-file", metavar="FILE", help="a table with the differences down a column")
    effect.add_argument(
        "--means-column", metavar="COLUMN", help="that column, if there are several"
    )
    spread = effect.add_mutually_exclusive_group(required=True).add_argument
    spread("--sd", nargs="+", metavar="SD", help="one for all variables, or one for each")
    spread("--cov", metavar="FILE", help="a table with the covariance matrix")
    effect.add_argument(
        "--columns", nargs="+", metavar="COLUMN", help="the matrix's columns in --cov"
    )
    effect.add_argument("--correlation", type=float, metavar="R", help="with --sd; default: 0")
    effect.add_argument(
        "--pattern", choices=PATTERNS, help="with --sd; ar1 is R to the power of the lag"
    )
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw power against N")
    add_json_option(parser)
    add_reader_options(parser)


@refusing_noise()
def run(args: argparse.Namespace) -> int:
    """Solve the grid and print it."""
    check_plot(args.plot)
    means = as_row(_means(args), "the means")
    means, covariance = matched_effect(means, _covariance(args, means.values.size))
    grid = {name: " ".join(words) for name in GRID if (words := getattr(args, name))}
    results = hotelling_power_grid(means, covariance, ratio=args.ratio, progress=True, **grid)
    print(
        strict_json.dumps(power_json(results))
        if args.json
        else power_text(results, means, covariance)
    )
    if args.plot:
        plot_power(results, args.plot, solved_for_k=bool(args.n and args.power))
    return PASSED


def _means(args: argparse.Namespace) -> Matrix | Sample:
    if args.means:
        if args.means_column:
            raise InputError("--means-column goes with --means-file")
        return np.array(number_list(" ".join(args.means), "--means"))
    means, notes = read_means(args.means_file, args.means_column, _options(args))
    print_notes(notes)
    return means


def _covariance(args: argparse.Namespace, columns: int) -> Matrix | Sample:
    if args.sd:
        pattern: Pattern = args.pattern or "constant"
        return patterned_covariance(columns, " ".join(args.sd), args.correlation or 0.0, pattern)
    if args.correlation is not None or args.pattern:
        raise InputError("--correlation and --pattern go with --sd, not with --cov")
    covariance, notes = read_covariance(args.cov, args.columns, _options(args))
    print_notes(notes)
    return covariance


def _options(args: argparse.Namespace) -> ReadOptions:
    return reader_options(args)._replace(several_files=bool(args.means_file and args.cov))
