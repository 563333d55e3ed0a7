import sys

import pytest

from crosst2.bridges.provision import install, remedies


def test_doctor_starts_all_three_runtimes(cli):
    done = cli("doctor")
    assert done.status == 0
    for part in "Python 3", "bridge: rpy2", "Julia 1.", "rrcov 1.", "hyppo 0.":
        assert part in done.out


def test_doctor_names_the_command_for_an_rpy2_that_does_not_fit(cli, folder, monkeypatch):
    # This stands in for the failing import only; the bridge itself is tested for real elsewhere.
    (folder / "rpy2").mkdir()
    (folder / "rpy2/__init__.py").write_text("raise ImportError('undefined symbol: R_getVar')")
    monkeypatch.setenv("PYTHONPATH", str(folder))
    monkeypatch.setenv("CROSST2_JULIA", "absent")
    done = cli("doctor")
    assert done.status == 3
    assert "rpy2 does not fit this R" in done.out
    assert f"{sys.executable} -m pip install" in done.out
    assert remedies.fitting_rpy2(remedies.r_version()) in done.out
    assert "unset CROSST2_JULIA; crosst2 setup" in done.out


@pytest.mark.parametrize(
    ("version", "rpy2"),
    [((4, 2, 2), "rpy2==3.5.17"), ((4, 4, 3), "rpy2==3.5.17"), ((4, 6, 0), "rpy2>=3.6.7")],
)
def test_rpy2_is_chosen_by_the_version_of_r(version, rpy2):
    assert remedies.fitting_rpy2(version) == rpy2


def test_offline_setup_of_a_ready_machine_runs_nothing(cli, monkeypatch):
    monkeypatch.setattr(install, "_run", lambda purpose, *_, **__: pytest.fail(purpose))
    assert cli("setup", "--offline").status == 0
