"""Installing into the Python environment that is running, with whichever installer it has."""

import os
import shutil
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from crosst2.bridges.provision.steps import run_step


def pip_command(verb: str, *words: str) -> list[str]:
    """Return the command that does what ``pip VERB WORDS`` would, in this environment."""
    if not find_spec("pip"):
        # uv's environments have no pip. `uv run` says in UV where uv is.
        for name in os.environ.get("UV", ""), "uv", Path.home() / ".local" / "bin" / "uv":
            if uv := shutil.which(name):
                return [uv, "pip", verb, "--python", sys.executable, *words]
        if other_pip := shutil.which("pip") or shutil.which("pip3"):
            return [other_pip, "--python", sys.executable, verb, *words]
    return [sys.executable, "-m", "pip", verb, *words]


def install(requirement: str, *options: str, **variables: str) -> bool:
    """Install `requirement`, and say whether that succeeded."""
    command = pip_command("install", *options, requirement)
    lacks_installer = command[0] == sys.executable and not find_spec("pip")
    if lacks_installer and not run_step("installing pip", [sys.executable, "-m", "ensurepip"]):
        return False
    return run_step(f"installing {requirement}", command, variables)


def uninstall(*names: str) -> bool:
    """Remove the distributions `names`, and say whether that succeeded."""
    return run_step(
        f"removing {', '.join(names)}", pip_command("uninstall", *names), {"PIP_YES": "1"}
    )


def remains(*patterns: str) -> list[Path]:
    """Return what matches `patterns` among the installed files of a virtual environment."""
    if sys.prefix == sys.base_prefix:
        return []
    folder = Path(sysconfig.get_path("platlib"))
    return [path for pattern in patterns for path in folder.glob(pattern)]
