"""What `make` runs first, when nothing is installed yet."""

import ast
import subprocess
import sys

from tests.helpers.answers import ROOT

SCRIPT = ROOT / "scripts/prepare.py"


def in_bare_python(before="", after="", **options):
    code = f"import os, runpy, sys\n{before}\nnames = runpy.run_path({str(SCRIPT)!r})\n{after}"
    command = [sys.executable, "-I", "-S", "-c", code]
    return subprocess.run(command, capture_output=True, text=True, **options)


def test_an_old_python_is_told_so_before_anything_else():
    ast.parse(SCRIPT.read_text(), feature_version=(3, 6))
    done = in_bare_python("sys.version_info = (3, 9, 18)")
    assert done.returncode == 1
    assert done.stderr.startswith("crosst2 needs Python 3.11 or later")


def test_without_apt_or_any_library_a_peer_is_listed_and_passed_over():
    done = in_bare_python(after="names['apt_install']('r-cran-energy')", env={"PATH": ""})
    assert done.stderr == "crosst2: passed over, for want of apt or of root: r-cran-energy\n"
    assert done.returncode == 0
