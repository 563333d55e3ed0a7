import sys

from crosst2.bridges.provision import python_packages
from crosst2.bridges.provision.python_packages import pip_command
from tests.helpers.machines import program


def test_an_environment_without_pip_uses_uv_or_another_pip(programs, monkeypatch):
    monkeypatch.setattr(python_packages, "find_spec", lambda name: None)
    pip = program(programs / "pip")
    assert pip_command("install", "a") == [pip, "--python", sys.executable, "install", "a"]
    uv = program(programs / "uv")
    assert pip_command("install", "a") == [uv, "pip", "install", "--python", sys.executable, "a"]
