"""Which bridge is chosen, and, with the real runtimes, that the choice changes no result."""

import pytest

import crosst2
from crosst2.bridges import installed
from crosst2.bridges import launchers as module
from crosst2.bridges.installed import Julia, find_r
from crosst2.bridges.launchers import launchers, why_missing
from tests.helpers.machines import imitation_r, program


@pytest.fixture
def with_bridges(monkeypatch):
    monkeypatch.setattr(module, "find_spec", lambda name: True)


def bridges(language):
    return [each.bridge for each in launchers(language)]


def test_rpy2_and_rscript_give_the_same_bits(monkeypatch):
    def run():
        references = ["r/textbook", "r/icsnp-style", "r/stats"]
        report = crosst2.validate(implementations=references, shard=(1, 4))
        results = {
            (case.id, name): (result.message, {k: v.hex() for k, v in result.values.items()})
            for case in report.cases
            for name, result in case.results.items()
        }
        return report.environment["r"], results

    embedded, through_rpy2 = run()
    monkeypatch.setenv("CROSST2_RSCRIPT", find_r().rscript)
    child, through_rscript = run()
    assert (embedded["bridge"], child["bridge"]) == ("rpy2", "Rscript")
    assert embedded["blas"] == child["blas"]
    assert sum(len(values) for _, values in through_rpy2.values()) > 500
    assert through_rpy2 == through_rscript


def test_a_function_finds_the_packages_of_julia_project(folder, monkeypatch):
    (folder / "Mine/src").mkdir(parents=True)
    uuid = "5f8f5a0e-3c1b-4b57-9d0a-0c2f6f7e1a11"
    (folder / "Mine/Project.toml").write_text(f'name = "Mine"\nuuid = "{uuid}"\n')
    source = "__precompile__(false); module Mine; half() = 0.5; end"
    (folder / "Mine/src/Mine.jl").write_text(source)
    (folder / "f.jl").write_text("import Mine\nf(x, popmean) = (pvalue = Mine.half(),)")
    monkeypatch.setenv("JULIA_PROJECT", str(folder / "Mine"))
    case = crosst2.Case("a", "ttest-1samp", {"x": [1, 7, 9], "popmean": 0})
    assert crosst2.validate([case], "f.jl:f").cases[0].results["f.jl:f"].values == {"pvalue": 0.5}


@pytest.mark.parametrize(("shared", "ways"), [(True, ["rpy2", "Rscript"]), (False, ["Rscript"])])
def test_rpy2_needs_a_shared_library(programs, with_bridges, folder, monkeypatch, shared, ways):
    monkeypatch.setenv("PATH", str(imitation_r(folder / "r", shared_library=shared)))
    assert bridges("r") == ways


def test_a_named_program_is_the_only_one_tried(programs, with_bridges, monkeypatch):
    program(programs / "julia")
    monkeypatch.setenv("CROSST2_JULIA", "absent")
    assert launchers("julia") == []
    assert why_missing("julia") == "CROSST2_JULIA does not name a program"


def test_juliacall_gets_the_remembered_julia_and_the_signals(programs, with_bridges, folder):
    installed.remember_julia(Julia(program(folder / "fetched/julia"), str(folder)))
    assert launchers("julia")[0].variables == {
        "PYTHON_JULIACALL_EXE": str(folder / "fetched/julia"),
        "PYTHON_JULIACALL_PROJECT": str(folder),
        "PYTHON_JULIACALL_HANDLE_SIGNALS": "yes",
        "PYTHON_JULIAPKG_OFFLINE": "yes",
    }


def test_julia_project_outlasts_a_successful_setup(programs, with_bridges, folder, monkeypatch):
    own, fetched = program(programs / "julia"), program(folder / "fetched/julia")
    installed.remember_julia(Julia(fetched, str(folder)))
    assert bridges("julia")[0] == "juliacall"
    assert [each.command[0] for each in launchers("julia")[1:]] == [fetched, own]
    monkeypatch.setenv("JULIA_PROJECT", "mine")
    assert [each.command[0] for each in launchers("julia")] == [own, fetched]
    variables = launchers("julia")[1].environment()
    assert (variables["JULIA_PROJECT"], variables["JULIA_LOAD_PATH"]) == ("mine", f":{folder}")
