import sys

from crosst2.bridges import installed
from crosst2.bridges.installed import Julia, find_julias, find_r
from tests.helpers.machines import imitation_r, program


def test_r_home_comes_before_path_unless_it_is_stale(programs, folder, monkeypatch):
    assert find_r() is None
    (programs / "R").symlink_to(imitation_r(folder / "old r", "4.2.2") / "R")
    assert find_r().version == (4, 2, 2)
    monkeypatch.setenv("R_HOME", str(imitation_r(folder / "new", "4.6.1").parent))
    assert (find_r().version, find_r().from_debian) == ((4, 6, 1), False)
    monkeypatch.setenv("R_HOME", str(folder / "removed"))
    assert find_r().home == folder / "old r"


def test_each_minor_version_of_r_has_a_library_of_its_own(programs, folder):
    libraries = [
        installed.R("", folder, each).library for each in [(4, 5, 0), (4, 5, 2), (4, 6, 0)]
    ]
    assert libraries[0] == libraries[1] != libraries[2]
    assert libraries[0].is_relative_to(folder / "cache")


def test_a_julia_is_remembered_for_one_environment_while_it_exists(programs, folder, monkeypatch):
    julia = Julia(program(folder / "elsewhere/julia"), str(folder))
    installed.remember_julia(julia)
    assert find_julias() == [julia]
    with monkeypatch.context() as other:
        other.setattr(sys, "prefix", "/another/environment")
        assert find_julias() == []
    (folder / "elsewhere/julia").unlink()
    assert find_julias() == []


def test_a_damaged_record_is_passed_over(programs, folder):
    installed.remember_julia(None)
    assert installed.setup_found_no_julia()
    (record,) = folder.glob("cache/crosst2/environments/*.json")
    for text in "", "{", "7", "[1, 2]", '["a", "b", "c"]':
        record.write_text(text)
        assert find_julias() == []
        assert not installed.setup_found_no_julia()
