"""junit.xml: a test suite for each implementation, and a test for each case."""

from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from crosst2.compare.records import CaseRecord, Result
from crosst2.report.findings import describe, faults, is_expected
from crosst2.report.model import ImplementationRecord, RunRecord
from crosst2.support.text_table import printable


def junit_pieces(report: RunRecord) -> Iterator[str]:
    """Yield the file's text. What did not run is skipped, never passed."""
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="crosst2">\n'
    for implementation in report.implementations:
        tests = list(_tests(report, implementation))
        kinds = [kind for _, kind, _ in tests]
        name = _quoted(implementation.id)
        yield (
            f'<testsuite name={name} tests="{len(tests)}" failures="{kinds.count("failure")}" '
            f'errors="{kinds.count("error")}" skipped="{kinds.count("skipped")}">\n'
        )
        for case, kind, text in tests:
            message = "" if kind == "system-out" else f" message={_quoted(text)}"
            body = f"<{kind}{message}>{escape(printable(text))}</{kind}>" if kind else ""
            yield f"<testcase classname={name} name={_quoted(case)}>{body}</testcase>\n"
        yield "</testsuite>\n"
    yield "</testsuites>\n"


def _tests(
    report: RunRecord, implementation: ImplementationRecord
) -> Iterator[tuple[str, str, str]]:
    if implementation.status != "ran":
        yield "unavailable", "skipped", implementation.reason or ""
    for case in report.cases:
        if option := case.skipped.get(implementation.id):
            yield case.id, "skipped", f"it takes no {option}"
        elif result := case.results.get(implementation.id):
            yield case.id, *_outcome(case, result, implementation.expects.get(case.procedure, []))


def _outcome(case: CaseRecord, result: Result, expects: list[str]) -> tuple[str, str]:
    if result.regressed:
        return "failure", f"worse than the baseline: {result.baseline}"
    if not (causes := faults(result)):
        return "", ""
    text = f"{', '.join(causes)}: {describe(case, result)}"
    if all(is_expected(case, result, cause, expects) for cause in causes):
        return "system-out", f"expected finding: {text}"
    return "error" if result.verdict == "crashed" else "failure", text


def _quoted(text: str) -> str:
    return quoteattr(printable(text))
