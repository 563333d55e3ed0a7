import os

import pytest


@pytest.fixture
def programs(folder, monkeypatch):
    """Hide every program, setting and cache. This is the one folder that is left on PATH."""
    for name in list(os.environ):
        if name.startswith(("CROSST2_", "JULIA_", "PYTHON_JULIA", "R_HOME")) or name == "UV":
            monkeypatch.delenv(name)
    (folder / "bin").mkdir()
    for name, value in ("PATH", "bin"), ("XDG_CACHE_HOME", "cache"), ("HOME", "home"):
        monkeypatch.setenv(name, str(folder / value))
    return folder / "bin"
