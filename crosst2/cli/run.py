"""`crosst2 run`."""

import argparse
from pathlib import Path

from crosst2.bridges import catalogue
from crosst2.cli.data_options import LAYOUT_OPTIONS, add_data_options, load_study
from crosst2.cli.implementations import add_implementation_options, chosen_implementations
from crosst2.cli.options import DEFAULT_OUT, comma_list
from crosst2.cli.settings import load_settings
from crosst2.cli.status import CHECK_FAILED, PASSED
from crosst2.errors import InputError
from crosst2.harness.user_data import data_cases
from crosst2.harness.validation import validate
from crosst2.procedures.registry import DEFAULT_PROCEDURE, SUITES
from crosst2.report.output import publish
from crosst2.support.files import require_writable

PASSED_ON = (
    "procedures",
    "require",
    "strict",
    "digits",
    "baseline",
    "factor",
    "alpha",
    "timeout",
    "shard",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options; each one overrides its namesake in [tool.crosst2]."""
    add = parser.add_argument
    add(
        "--suite",
        dest="suites",
        action="append",
        metavar="NAME",
        help=f"{', '.join(SUITES)}; default: all",
    )
    add(
        "--data",
        action="extend",
        nargs="+",
        metavar="FILE",
        help="your own table, or one for each group",
    )
    add_implementation_options(parser, "default: all references")
    add(
        "--procedure",
        dest="procedures",
        action="append",
        metavar="ID",
        help=f"default: all, and {DEFAULT_PROCEDURE} for your own function",
    )
    add(
        "--expect",
        action="append",
        default=[],
        type=_expectation,
        metavar="[ID=]CAUSE,...",
        help="findings that do not fail the run",
    )
    add(
        "--require",
        action="extend",
        type=comma_list,
        metavar="r,julia",
        help="languages or implementations without which the status is 3",
    )
    add("--strict", action="store_true", default=None, help="let advice fail the run too")
    add("--digits", type=float, metavar="N", help="a field with N correct digits passes")
    add("--baseline", type=Path, metavar="FILE", help="fail on what is worse than in this report")
    add("--factor", type=float, help="the growth of an error that counts as worse (default: 10)")
    add("--alpha", type=float, help="the level for flagging changed decisions (default: 0.05)")
    add("--timeout", type=float, metavar="SECONDS", help="the limit for one call (default: 60)")
    add("--shard", type=_shard, metavar="I/N", help="run part I of N, for `crosst2 merge`")
    add("--out", type=Path, metavar="DIR", help=f"where the reports go (default: {DEFAULT_OUT})")
    add_data_options(parser)


def run(args: argparse.Namespace) -> int:
    """Validate, write the reports and print the summary."""
    settings = load_settings()
    options = settings.values | {
        key: value for key, value in vars(args).items() if value is not None
    }
    cases, out = options.get("suites"), options.get("out", DEFAULT_OUT)
    _check_out(out, options.get("baseline"))
    usual = DEFAULT_PROCEDURE
    if args.data:
        from_data = data_cases(load_study(args.data, args), options.get("procedures"))
        cases, usual = [*(args.suites or ()), *from_data], from_data[0].procedure
    elif stray := [name for name in LAYOUT_OPTIONS if name in options]:
        raise InputError(f"--{stray[0]} goes with --data")
    own = options.get("procedures") or [usual]
    chosen = chosen_implementations(args, own, settings)

    ids = [each.id for each in chosen] or list(catalogue.built_ins())
    expect = {
        name: causes for name, causes in settings.values.get("expect", {}).items() if name in ids
    }
    for name, causes in args.expect:
        for each in [name] if name else ids:
            expect[each] = expect.get(each, []) + causes
    report = validate(
        cases,
        chosen or None,
        expect=expect,
        progress=True,
        **{key: options[key] for key in PASSED_ON if key in options},
    )
    publish(report, out)
    return PASSED if report.passed else CHECK_FAILED


def _check_out(out: Path, baseline: Path | None) -> None:
    require_writable(out)
    if baseline and baseline.resolve() in (out.resolve(), (out / "report.json").resolve()):
        raise InputError(f"this run would overwrite its baseline {baseline}; give another --out")


def _expectation(text: str) -> tuple[str, list[str]]:
    name, _, causes = text.rpartition("=")
    return name, comma_list(causes)


def _shard(text: str) -> tuple[int, int]:
    index, _, count = text.partition("/")
    if not (index.isdecimal() and count.isdecimal()):
        raise argparse.ArgumentTypeError(f"write I/N, such as 1/4, not {text!r}")
    return int(index), int(count)
