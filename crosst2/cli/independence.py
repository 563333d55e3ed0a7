"""`crosst2 independence`."""

import argparse
import sys
from pathlib import Path
from typing import Any

from crosst2 import independence
from crosst2.cli.data_options import print_notes
from crosst2.cli.options import add_json_option, add_nan_policy, add_reader_options, reader_options
from crosst2.cli.printouts.plots import check_plot, plot_mgc_map
from crosst2.cli.status import PASSED
from crosst2.errors import InputError
from crosst2.independence.chi_square import uses_approximation
from crosst2.support import strict_json
from crosst2.support.text_table import aligned
from crosst2.tables.as_written import refusing_noise
from crosst2.tables.study import read_column_sets

TESTS = {name.lower(): name for name in ("MGC", "Dcorr", "Hsic", "HHG", "CCA", "RV")}
CENTRED = ("dcorr", "hsic")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add("file", metavar="FILE", help="a table, or - for standard input")
    add("--x", nargs="+", required=True, metavar="COLUMN", help="the first set of columns")
    add("--y", nargs="+", required=True, metavar="COLUMN", help="the second set")
    add("--test", type=str.lower, choices=TESTS, help="default: dcorr, or mgc with --plot")
    add("--reps", type=int, default=1000, help="the number of permutations (default: 1000)")
    add("--workers", type=int, default=1, help="threads, or -1 for all cores (default: 1)")
    add("--seed", type=int, help="makes the permutations repeatable")
    add("--bias", action="store_true", help="dcorr and hsic: the biased statistic")
    add(
        "--no-auto",
        dest="auto",
        action="store_false",
        help="dcorr and hsic: permute even above 20 rows",
    )
    add("--plot", type=Path, metavar="FILE", help="mgc: draw the map of local correlations")
    add_nan_policy(add)
    add_json_option(parser)
    add_reader_options(parser)


@refusing_noise()
def run(args: argparse.Namespace) -> int:
    """Run one test and print it."""
    name = args.test or ("mgc" if args.plot else "dcorr")
    if (args.plot and name != "mgc") or (args.bias and name not in CENTRED):
        raise InputError("--plot is for --test mgc, and --bias for dcorr and hsic")
    check_plot(args.plot)
    omit = args.nan_policy == "omit"
    (x, y), notes = read_column_sets(args.file, args.x, args.y, omit, reader_options(args))
    print_notes(notes)
    options = {"auto": args.auto, "bias": args.bias} if name in CENTRED else {}
    test = getattr(independence, TESTS[name])()
    result = test.test(x, y, args.reps, args.workers, seed=args.seed, progress=True, **options)
    statistic, pvalue = result[:2]

    approximate = name in CENTRED and uses_approximation(len(x.values), args.auto, args.bias)
    fields: dict[str, Any] = {"test": name, "statistic": statistic, "pvalue": pvalue}
    fields |= {"n": len(x.values), "reps": None if approximate else args.reps}
    fields |= {"logpvalue": result.logpvalue}
    if name == "mgc":
        fields |= {key: result.mgc_dict[key] for key in ("mgc_map", "opt_scale")}
    how = "chi-square approximation" if approximate else f"{args.reps:,} permutations"
    rows = [(TESTS[name], repr(statistic)), ("p", f"{pvalue!r} ({how})")]
    rows += [("log p", repr(result.logpvalue))] if pvalue < sys.float_info.min else []
    rows += [("optimal scale", str(fields["opt_scale"]))] if name == "mgc" else []
    print(strict_json.dumps(fields) if args.json else "\n".join(aligned(rows, left=2)))
    if args.plot:
        plot_mgc_map(fields["mgc_map"], fields["opt_scale"], args.plot)
    return PASSED
