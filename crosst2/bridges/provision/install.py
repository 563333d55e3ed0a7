"""What `crosst2 setup` installs. Nothing else in crosst2 downloads anything."""

import os
import shutil
import subprocess
import sys
import tempfile
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path

from crosst2.bridges.launchers import cache_folder, find_julia
from crosst2.bridges.provision import remedies
from crosst2.bridges.provision.checkup import check_up
from crosst2.support.text_table import remark

DEBIAN_JULIA = Path(__file__).with_name("debian-julia.sh")


def install_rpy2() -> None:
    """Install the rpy2 that fits this R, unless R is missing or starts already."""
    if (version := remedies.r_version()) and next(check_up(["r"], packages=False)).fix:
        requirement = remedies.fitting_rpy2(version)
        _run(
            f"installing {requirement}",
            remedies.pip_install("-q", requirement),
            RPY2_CFFI_MODE="ABI",
        )


def install_julia(offline: bool) -> None:
    """Provide Julia and HypothesisTests through juliapkg or, failing that, Debian 11's Julia."""
    if os.environ.get("CROSST2_JULIA") or (not offline and _through_juliapkg()):
        return
    if find_julia() is None and next(check_up(["julia"], packages=False)).fix:
        _unpack_debian_julia()


def _through_juliapkg() -> bool:
    was_installed = find_spec("juliacall") is not None
    if not (was_installed or _run("installing juliacall", remedies.pip_install("-q", "juliacall"))):
        return False
    # Importing juliacall makes juliapkg install what crosst2's juliapkg.json declares.
    load = [sys.executable, "-c", "import juliacall; juliacall.Main.seval('using HypothesisTests')"]
    if _run("fetching Julia and HypothesisTests, which takes minutes the first time", load):
        return True
    if not was_installed:
        # Otherwise every run would try it in vain.
        _run(
            "removing juliacall again",
            [sys.executable, "-m", "pip", "uninstall", "-qy", "juliacall"],
        )
    return False


def _unpack_debian_julia() -> None:
    if not shutil.which("apt-get"):
        remark("the fallback Julia needs apt; install Julia yourself, and put it on PATH")
        return
    home = cache_folder() / "julia"
    try:
        home.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=home.parent) as scratch:
            unpacked = Path(scratch) / "julia"
            if _run(
                f"unpacking Debian 11's Julia into {home}", ["sh", str(DEBIAN_JULIA), str(unpacked)]
            ):
                shutil.rmtree(home, ignore_errors=True)
                unpacked.rename(home)
    except OSError as error:
        remark(f"cannot write {home}: {error.strerror}")


def _run(purpose: str, command: list[str], **variables: str) -> bool:
    remark(purpose)
    done = subprocess.run(
        command,
        env={**os.environ, **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        check=False,
    )
    invalidate_caches()
    if done.returncode:
        last_line = [f"exit status {done.returncode}", *done.stdout.strip().splitlines()][-1]
        remark(f"that failed: {last_line[:300]}")
    return done.returncode == 0
