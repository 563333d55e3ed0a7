"""The `crosst2` command: picks a subcommand, and turns errors into messages and exit statuses."""

import argparse
import io
import os
import re
import signal
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

from crosst2.cli.status import BAD_INPUT, INTERRUPTED, PIPE_CLOSED, RUNTIME_MISSING
from crosst2.errors import InputError, InputWarning, MissingRuntimeError, PrecisionError
from crosst2.support.text_table import remark
from crosst2.version import __version__

NEGATIVE_NUMBER = re.compile(r"-\.?\d")

# Each names a module of this package that has `add_arguments(parser)` and `run(args)`.
COMMANDS = {
    "run": "hold implementations against the exact answer and write reports",
    "compare": "hold any R, Julia and Python functions to one another",
    "setup": "install rpy2, ICSNP, Julia and HypothesisTests",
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
    try:
        with _interruptible(), _warnings_as_remarks():
            return _run(words)
    except (InputError, PrecisionError) as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except MissingRuntimeError as error:
        return _fail(f"error: {error}", RUNTIME_MISSING)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return _fail(None, PIPE_CLOSED)
    except MemoryError:
        return _fail("error: out of memory", BAD_INPUT)
    except OSError as error:
        place = error.filename or "reading or writing failed"
        return _fail(f"error: {place}: {error.strerror or error}", BAD_INPUT)
    # Python's own status would be 1, which CI takes for a numerical verdict.
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        frame = traceback.extract_tb(error.__traceback__)[-1]
        advice = "PYTHONDEVMODE=1 shows the traceback"
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        return _fail(f"error: crosst2 itself failed in {place}: {error!r}; {advice}", BAD_INPUT)


def _run(words: list[str]) -> int:
    command = words[0] if words and words[0] in COMMANDS else None
    try:
        args = build_parser(command).parse_args(words)
        status: int = args.handler(args)
        return status
    finally:
        if sys.stdout:
            sys.stdout.flush()


@contextmanager
def _interruptible() -> Iterator[None]:
    """Let a cancelled job or a closed terminal clean up as Ctrl-C does, except under nohup."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
    previous = {number: signal.signal(number, signal.default_int_handler) for number in heeded}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


@contextmanager
def _warnings_as_remarks() -> Iterator[None]:
    said: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            remark(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield


def _fail(message: str | None, status: int) -> int:
    with suppress(OSError):
        if message:
            remark(message)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Otherwise Python's own flush at exit fails again, and changes the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return status
