"""A second `crosst2 setup` mends what a first one left."""

import os
import signal
import time

import pytest

pytestmark = pytest.mark.installation

INSTALL = "uv venv --seed; uv pip install ."
RUN = "crosst2 run --suite blog --require r"


def test_one_rpy2_installed_over_another_is_replaced(user):
    user.run(INSTALL)
    user.run("pip install rpy2; pip install rpy2==3.5.17", RPY2_CFFI_MODE="ABI")
    user.run(RUN)
    assert user.bridges()["r"] == "Rscript"

    printed = user.run("crosst2 setup", PIP_NO_INDEX=1)
    assert "No matching distribution found for rpy2" in printed
    assert "the full log is" in printed and "bridge: Rscript" in printed

    user.run(f"crosst2 setup; {RUN}")
    assert user.bridges()["r"] == "rpy2"
    assert "installing" not in user.run("crosst2 setup")


def test_a_setup_that_was_killed_is_finished(user, tmp_path):
    user.run(INSTALL)
    first = user.start("crosst2 setup", XDG_CACHE_HOME=tmp_path)
    while first.poll() is None and not (tmp_path / "crosst2/julia.part/usr").exists():
        time.sleep(0.02)
    os.killpg(first.pid, signal.SIGKILL)
    assert "unpacking" in first.communicate()[0]
    # As if pip had been killed while it copied the files.
    (module,) = user.clone.glob(".venv/lib/*/site-packages/rpy2/rinterface_lib/embedded.py")
    module.unlink()

    user.run(f"crosst2 setup; {RUN},julia", XDG_CACHE_HOME=tmp_path)
    assert user.bridges() == {"python": "subprocess", "r": "rpy2", "julia": "subprocess"}
    assert not (tmp_path / "crosst2/julia.part").exists()
