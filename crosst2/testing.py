"""One assertion, for pytest and any other test runner."""

from collections.abc import Iterable

from crosst2.harness.selection import Choice, FieldForms, Source
from crosst2.harness.validation import validate
from crosst2.report.render import wording
from crosst2.report.render.terminal import finding_lines
from crosst2.report.report import Report

__all__ = ["assert_accurate"]


def assert_accurate(
    implementation: Choice,
    cases: Source | None = None,
    *,
    procedure: str | None = None,
    expect: Iterable[str] = (),
    call: str | None = None,
    fields: FieldForms | None = None,
    strict: bool = False,
    digits: float | None = None,
) -> Report:
    """Assert that `implementation` is within budget on `cases`, by default on all suites.

    `implementation` is a callable, FILE:FUNCTION or an id. `expect` lists causes to let pass.
    The other keywords are those of `validate`. The failure names each cause, with its worst case,
    the error in ULPs and the fix.

    >>> import crosst2
    >>> assert_accurate(crosst2.hotelling_ind, "published").passed
    True
    """
    __tracebackhide__ = True
    report = validate(
        cases,
        implementation,
        procedures=procedure,
        expect=expect,
        call=call,
        fields=fields,
        strict=strict,
        digits=digits,
    )
    if not report.passed:
        unexpected = (finding for finding in report.findings if not finding.expected)
        lines = [line for finding in unexpected for line in finding_lines(finding)]
        raise AssertionError("\n".join([wording.headline(report), *lines]))
    return report
