"""The `crosst2` command: picks a subcommand, and turns errors into messages and exit statuses."""

import argparse
import io
import os
import re
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from crosst2.cli.status import BAD_INPUT, INTERRUPTED, PIPE_CLOSED, RUNTIME_MISSING
from crosst2.errors import InputError, MissingRuntimeError, PrecisionError
from crosst2.support.text_table import remark
from crosst2.version import __version__

NEGATIVE_NUMBER = re.compile(r"-\.?\d")

# Each names a module of this package that has `add_arguments(parser)` and `run(args)`.
COMMANDS = {
    "run": "hold implementations against the exact answer and write reports",
    "setup": "install the R and Julia bridges",
    "doctor": "say which runtimes were found, and how to mend each gap",
    "merge": "join the reports of a sharded run",
    "diff": "compare a report with a baseline",
    "hunt": "search for the input on which an implementation is furthest off",
    "test": "run Hotelling's T² or a t-test on a table",
    "power": "power, sample size or detectable effect for Hotelling's T²",
    "independence": "test whether two sets of columns are independent",
}


def build_parser(command: str | None) -> argparse.ArgumentParser:
    """Build the parser. Only `command`'s module is imported, which keeps ``--help`` quick."""
    parser = argparse.ArgumentParser(
        prog="crosst2",
        description="Hold statistical code in Python, R and Julia against the exact answer.",
        epilog="Exit status: 0 passed, 1 a numerical check failed, 2 bad input or usage, "
        "3 a required runtime is missing.",
    )
    parser.add_argument("--version", action="version", version=f"crosst2 {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        # An abbreviation that works today would break when a later release adds a flag.
        subparser = subparsers.add_parser(
            name, help=summary, description=summary, allow_abbrev=False
        )
        # Otherwise -1e-3 and -1,2 would be taken for options.
        subparser._negative_number_matcher = NEGATIVE_NUMBER
        if name == command:
            module = import_module(f"crosst2.cli.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(handler=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A cancelled CI job sends SIGTERM; it should clean up as Ctrl-C does.
    previous_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        command = words[0] if words and words[0] in COMMANDS else None
        args = build_parser(command).parse_args(words)
        status: int = args.handler(args)
        sys.stdout.flush()
        return status
    except (InputError, PrecisionError) as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except MissingRuntimeError as error:
        return _fail(f"error: {error}", RUNTIME_MISSING)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # Without this, Python's own flush at exit fails again and prints a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    finally:
        signal.signal(signal.SIGTERM, previous_handler)


def _fail(message: str, status: int) -> int:
    remark(message)
    return status
