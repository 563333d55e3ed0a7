"""The ways to start each runtime's worker on this machine, best first."""

import os
import shutil
import sys
from collections.abc import Mapping
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from crosst2.bridges.machine import blas_at, processor

LANGUAGES = {"python": "Python", "r": "R", "julia": "Julia"}


class Launcher(NamedTuple):
    """A worker's command line, less its two file descriptors, and its bridge's name."""

    bridge: str
    command: list[str]
    variables: Mapping[str, str] = {}

    def environment(self) -> dict[str, str]:
        """Return the worker's environment variables."""
        # One BLAS thread each: they run side by side, and the order of sums stays fixed.
        return {"OPENBLAS_NUM_THREADS": "1", **os.environ, **self.variables}

    def describe(self, reported: Mapping[str, str]) -> dict[str, str]:
        """Return what a worker `reported` of its runtime, with what it cannot know itself."""
        facts = {"cpu": processor(), **reported, "bridge": self.bridge}
        if self.bridge in ("rpy2", "juliacall"):
            facts[self.bridge] = version(self.bridge)
        if "blas_kernel" not in facts:
            facts["blas"], facts["blas_kernel"] = blas_at(facts["blas"])
        return facts


def cache_folder() -> Path:
    """Return where `crosst2 setup` keeps the fallback Julia."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "crosst2"


def find_julia() -> str | None:
    """Return the Julia that CROSST2_JULIA names, else the one on PATH, else the fallback."""
    if chosen := os.environ.get("CROSST2_JULIA"):
        return shutil.which(chosen)
    return shutil.which("julia") or shutil.which(cache_folder() / "julia" / "bin" / "julia")


def launchers(language: str) -> list[Launcher]:
    """Return the ways worth trying. None of them downloads anything."""
    # -P keeps files in the working folder from standing in for the standard library.
    embedded = [sys.executable, "-P", "-m", "crosst2.bridges.worker", language]
    if language == "python":
        return [Launcher("subprocess", embedded)]
    if language == "r":
        return [Launcher("rpy2", embedded)] if has_r() and find_spec("rpy2") else []
    found = []
    if find_spec("juliacall") and not os.environ.get("CROSST2_JULIA"):
        found.append(Launcher("juliacall", embedded, {"PYTHON_JULIAPKG_OFFLINE": "yes"}))
    if julia := find_julia():
        script = str(Path(__file__).with_name("worker.jl"))
        found.append(Launcher("subprocess", [julia, "--startup-file=no", script]))
    return found


def has_r() -> bool:
    """Say whether rpy2 would find an R."""
    return bool(os.environ.get("R_HOME") or shutil.which("R"))


def why_missing(language: str) -> str:
    """Say why `launchers` found none."""
    if language == "r":
        return "rpy2 is not installed" if has_r() else "R is not installed"
    if os.environ.get("CROSST2_JULIA"):
        return "CROSST2_JULIA does not name a program"
    return "Julia is not installed"
