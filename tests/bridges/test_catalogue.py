"""Each way of naming a function, loaded in a real worker."""

import pytest

import crosst2

ALL = {"statistic", "df1", "pvalue"}
R_FILES = {
    "scripts/generic.R": """
source("lib/helper.R")
pooled <- function(x, ...) UseMethod("pooled")
pooled.default <- function(x, y, ...) helper(x, y, ...)
tests <- list(nested = function(x, y) { source("lib/helper.R"); list(fit = unclass(helper(x, y))) })
""",
    "scripts/lib/helper.R": "helper <- function(x, y, ...) t.test(x, y, var.equal = TRUE, ...)",
    "tiny/DESCRIPTION": "Package: tiny\nVersion: 0.3\n",
    "tiny/NAMESPACE": "importFrom(absent, unused)\nimportFrom(tools, file_ext)\n",
    "tiny/R/a.R": "by_group <- function(data, group) tiny:::inner(split(data, group))",
    "tiny/R/b.R": """
inner <- function(parts) {
  stopifnot(file_ext("a.b") == "b")
  fit <- t.test(parts[[1]], parts[[2]], var.equal = TRUE)
  data.frame(t = fit$statistic, freedom = fit$parameter, prob = fit$p.value)
}
""",
}
# As in HypothesisTests, the result has no p-value until it is asked for one.
JULIA_FILES = {
    "Tiny/Project.toml": 'name = "Tiny"\nversion = "0.3.0"\n',
    "Tiny/src/Tiny.jl": 'module Tiny\ninclude("test.jl")\nend',
    "Tiny/src/test.jl": """
struct OneSample
    n::Int
    df::Int
    t::Float64
end
function OneSample(x, mu)
    n, mean = length(x), sum(x) / length(x)
    OneSample(n, n - 1, (mean - mu) / sqrt(sum(abs2, x .- mean) / (n - 1) / n))
end
one(x, mu) = OneSample(x, mu)
pvalue(test::OneSample; tail = :both) = tail == :both ? 0.5 : tail == :left ? 0.125 : 0.875
""",
}
PYTHON_FILES = {
    "pack/__init__.py": "from crosst2 import ttest_ind",
    "pack/inner.py": "from . import ttest_ind as f",
    "script.py": """
import argparse
from pack.inner import f
argparse.ArgumentParser().parse_args()

class Tests:
    def pooled(self, x, y, alternative="two-sided"):
        return f(x, y, alternative=alternative)
""",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def judged(report):
    return {name: {*scope.judged} - {"logpvalue"} for name, scope in report.scopes().items()}


def test_python_files_packages_classes_and_modules(folder):
    write(folder, PYTHON_FILES)
    names = ["pack/inner.py:f", "script.py:Tests.pooled", "scipy.stats:ttest_ind"]
    report = crosst2.validate("published", names, procedures="ttest-ind")
    assert (report.findings, judged(report)) == ([], dict.fromkeys(names, ALL))
    assert not any(case.skipped for case in report.cases)
    assert list(report.implementations[2].packages) == ["scipy"]


def test_r_generics_sourced_files_packages_and_folders(folder):
    write(folder, R_FILES)
    call = {"stats::t.test": "x, y, var.equal=TRUE", "tiny:by_group": "data, group"}
    names = ["scripts/generic.R:pooled", "scripts/generic.R:tests.nested", *call]
    report = crosst2.validate("published", names, procedures="ttest-ind", call=call)
    assert (report.findings, judged(report)) == ([], dict.fromkeys(names, ALL))
    one_sided = report.case("published/sleep/ttest-ind/less")
    assert list(one_sided.results) == ["scripts/generic.R:pooled", "stats::t.test"]
    assert report.implementations[3].packages == {"tiny": "0.3"}


def test_a_julia_result_is_asked_for_its_pvalue(folder):
    write(folder, JULIA_FILES)
    names = ["Tiny:one", "Tiny/src/Tiny.jl:Tiny.OneSample"]
    report = crosst2.validate("published", names, procedures="ttest-1samp")
    assert judged(report) == dict.fromkeys(names, ALL)
    for side, pvalue in ("", 0.5), ("/less", 0.125), ("/greater", 0.875):
        for result in report.case(f"published/sleep/ttest-1samp{side}").results.values():
            assert (result.values["pvalue"], result.wrong) == (pvalue, ("pvalue",))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("broken.py:f", "could not be loaded: SyntaxError"),
        ("broken.R:f", "could not be loaded: .*unexpected end"),
        ("other.jl:f", "defines no function f"),
        ("absent.py:f", "there is no file absent.py"),
        ("absent.module:f", "neither a file nor an installed Python module"),
        ("stats::absent", "defines no function absent"),
        ("./:f", "not the folder of an R or Julia package"),
        ("broken.py", "names no function"),
    ],
)
def test_what_does_not_load_is_bad_input(folder, name, words):
    write(folder, {"broken.py": "def f(:", "broken.R": "f <- function(", "other.jl": "g(x) = 1"})
    with pytest.raises(crosst2.InputError, match=words):
        crosst2.validate("blog", name)


def test_an_r_package_that_is_absent_is_a_missing_runtime(cli):
    done = cli("run", "--impl", "absent::f")
    assert (done.status, "R package absent is not installed" in done.err) == (3, True)
