"""`crosst2 setup`."""

import argparse
import os

from crosst2.bridges.provision.install import install_julia, install_rpy2
from crosst2.cli import doctor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument(
        "--offline",
        action="store_true",
        default=os.environ.get("CROSST2_OFFLINE", "") not in ("", "0"),
        help="skip Julia's own downloads and use Debian 11's Julia; as CROSST2_OFFLINE=1 does",
    )


def run(args: argparse.Namespace) -> int:
    """Install what is missing, then report as `doctor` does."""
    install_rpy2()
    install_julia(args.offline)
    return doctor.run(args)
