"""Installs into a new environment outside the checkout. It needs pip's index."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from crosst2.bridges.launchers import find_julia
from crosst2.bridges.provision import remedies
from tests.helpers.answers import ROOT

pytestmark = pytest.mark.xdist_group("installation")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the files as they are now, committed or not."""
    copy = tmp_path_factory.mktemp("repository")
    for name in "crosst2", "reference_impls":
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in "pyproject.toml", "README.md", "LICENSE":
        shutil.copy(ROOT / name, copy)
    for words in (
        "init",
        "add .",
        "-c user.name=test -c user.email=test@example.invalid commit -m test",
    ):
        run("git", *words.split(), cwd=copy)
    return copy


def test_from_a_wheel_and_from_git_with_and_without_the_extras(repository, folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, repository)
    (wheel,) = folder.glob("*.whl")
    shipped = set(zipfile.ZipFile(wheel).namelist())
    assert {
        "crosst2/py.typed",
        "crosst2/juliapkg.json",
        "crosst2/reference_impls/julia/_tails.jl",
    } <= shipped
    assert any(name.endswith("licenses/LICENSE") for name in shipped)

    run(sys.executable, "-m", "venv", "--without-pip", "env")
    install = (
        sys.executable,
        "-m",
        "pip",
        "--python",
        "env/bin/python",
        "install",
        "-q",
        "--no-compile",
    )
    own = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    own |= {"RPY2_CFFI_MODE": "ABI", "JULIA_DEPOT_PATH": str(folder / "depot")}
    bare = {"PATH": str(folder / "env/bin"), "XDG_CACHE_HOME": str(folder)}

    def languages(environment, *options):
        printed = run("env/bin/crosst2", "run", "--suite", "blog", *options, env=environment)
        report = json.loads((folder / "reports/report.json").read_text())
        return printed, {
            each["language"] for each in report["implementations"] if each["status"] == "ran"
        }

    for source in wheel, f"git+{repository.as_uri()}":
        run(*install, source, env=own)
        printed, ran = languages(bare)
        assert ran == {"python"}
        assert "Not run, as R is not installed" in printed
        assert "Not run, as Julia is not installed" in printed
        run(*install[:5], "uninstall", "-qy", "crosst2")

    # juliacall has no Julia of its own here, so the run must fall back on a child process.
    rpy2 = remedies.fitting_rpy2(remedies.r_version())
    run(*install, f"crosst2[r,julia] @ git+file://localhost{repository}", rpy2, env=own)
    assert find_julia()
    assert languages(own, "--require", "r,julia")[1] == {"python", "r", "julia"}
