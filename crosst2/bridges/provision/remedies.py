"""The command that mends each gap."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

# rpy2 3.6 calls functions that R has only from 4.5 on, and R 4.6 dropped some that rpy2 3.5 calls.
FIRST_R_FOR_NEW_RPY2 = (4, 5)
DEBIAN_R_PACKAGES = ("rrcov", "energy", "FactoMineR")


def r_version() -> tuple[int, ...] | None:
    """Return the version of the R that rpy2 would use, or None if there is none."""
    home = os.environ.get("R_HOME")
    program = shutil.which(Path(home) / "bin" / "R" if home else "R")
    if program is None:
        return None
    printed = subprocess.run([program, "--version"], capture_output=True, text=True, check=False)
    found = re.search(r"(\d+)\.(\d+)\.(\d+)", printed.stdout)
    return tuple(map(int, found.groups())) if found else None


def pip_install(*requirements: str) -> list[str]:
    """Return the command that installs into the Python that is running."""
    return [sys.executable, "-m", "pip", "install", *requirements]


def fitting_rpy2(version: tuple[int, ...]) -> str:
    """Return the requirement for the rpy2 that loads this version of R."""
    return "rpy2>=3.6.7" if version >= FIRST_R_FOR_NEW_RPY2 else "rpy2==3.5.17"


def for_runtime(language: str) -> str:
    """Return the command for a runtime that is missing or does not start."""
    if language == "julia":
        return "unset CROSST2_JULIA; " * bool(os.environ.get("CROSST2_JULIA")) + "crosst2 setup"
    if version := r_version():
        # In ABI mode rpy2 needs no compiler.
        return f"RPY2_CFFI_MODE=ABI {shlex.join(pip_install(fitting_rpy2(version)))}"
    install = "brew install r" if sys.platform == "darwin" else "sudo apt-get install r-base-core"
    return f"{install} && crosst2 setup"


def for_package(language: str, package: str) -> str:
    """Return the command for a package that a reference requires."""
    if language == "python":
        return shlex.join(pip_install(package))
    if language == "julia":
        return "crosst2 setup  # needs access to Julia's own downloads"
    if package in DEBIAN_R_PACKAGES and shutil.which("apt-get"):
        return f"sudo apt-get install r-cran-{package.lower()}"
    return f"Rscript -e 'chooseCRANmirror(ind = 1); install.packages(\"{package}\")'"
