"""report.json, written and read. docs/report-format.md describes it."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields
from itertools import combinations
from pathlib import Path
from typing import Any, TypeVar

from crosst2.compare.records import VERDICTS, CaseRecord, Result
from crosst2.errors import InputError
from crosst2.procedures.common.budget import Interval
from crosst2.report.model import BaselineRecord, ImplementationRecord, RunRecord, Shard
from crosst2.report.numbers import seventeen_digits
from crosst2.support.strict_json import number

FORMAT = 1

Run = TypeVar("Run", bound=RunRecord)


def to_dict(report: RunRecord) -> dict[str, Any]:
    """Return the whole report as plain data."""
    return {**_head(report), "cases": [_case(case) for case in report.cases]}


def json_pieces(report: RunRecord) -> Iterator[str]:
    """Yield the file's text, one case to a line, so that it is never all in memory."""
    head = json.dumps(_head(report), indent=1, allow_nan=False)
    yield head.removesuffix("\n}") + ',\n "cases": ['
    encode = json.JSONEncoder(allow_nan=False, check_circular=False, separators=(",", ":")).encode
    for index, case in enumerate(report.cases):
        yield ("," if index else "") + "\n" + encode(_case(case))
    yield "\n]}\n"


def pairwise_ulps(case: CaseRecord) -> dict[str, dict[str, dict[str, int]]]:
    """Return the signed ULPs from each implementation to each later one, by field."""
    table: dict[str, dict[str, dict[str, int]]] = {}
    for (first, one), (second, other) in combinations(case.results.items(), 2):
        apart = {name: other.ulps[name] - at for name, at in one.ulps.items() if name in other.ulps}
        if apart:
            table.setdefault(first, {})[second] = apart
    return table


def read(path: Path, kind: type[Run]) -> Run:
    """Read a stored report. Keys that this version does not know are passed over."""
    path = path / "report.json" if path.is_dir() else path
    try:
        data = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from error
    if not isinstance(data, dict) or not isinstance(data.get("format"), int | float):
        raise InputError(f"{path} is not a crosst2 report: it has no format number")
    if data["format"] != FORMAT:
        raise InputError(
            f"{path} has format {data['format']}, and this crosst2 reads {FORMAT}; upgrade crosst2"
        )
    try:
        return _from_dict(data, kind)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        problem = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{path} is damaged: {problem}") from error


def _head(report: RunRecord) -> dict[str, Any]:
    findings = [
        {
            "implementation": finding.implementation,
            "cause": finding.cause,
            "expected": finding.expected,
            "cases": finding.cases,
            "decisions_changed": finding.decisions_changed,
            "worst_case": finding.worst.id,
            "evidence": finding.evidence,
            **finding.advice._asdict(),
        }
        for finding in report.findings
    ]
    stale = [{"implementation": name, "cause": cause} for name, cause in report.stale_expectations]
    return {
        "format": FORMAT,
        "passed": report.passed,
        "alpha": report.alpha,
        "shard": report.shard and asdict(report.shard),
        "baseline": report.baseline and asdict(report.baseline),
        "environment": report.environment,
        "implementations": [_present(asdict(each)) for each in report.implementations],
        "findings": findings,
        "stale_expectations": stale,
    }


def _case(case: CaseRecord) -> dict[str, Any]:
    optional = {
        "no_answer": case.no_answer,
        "axis": case.axis,
        "level": case.level,
        "note": case.note,
        "printed": case.printed,
        "skipped": case.skipped,
    }
    return {
        "id": case.id,
        "procedure": case.procedure,
        "inputs": case.inputs,
        **_present(optional),
        "exact": _numbers(case.exact),
        "exact_hex": {name: value.hex() for name, value in case.exact.items()},
        "budget": {name: [number(low), number(high)] for name, (low, high) in case.budget.items()},
        "budget_terms": _numbers(case.budget_terms),
        "results": {name: _result(case, result) for name, result in case.results.items()},
        "pairwise_ulps": pairwise_ulps(case),
    }


def _result(case: CaseRecord, result: Result) -> dict[str, Any]:
    optional = {
        "wrong": list(result.wrong),
        "details": result.details,
        "message": result.message,
        "split": result.split,
        "changes_decision": result.changes_decision,
        "baseline": result.baseline,
    }
    return {
        "verdict": result.verdict,
        "causes": result.causes,
        "values": _numbers(result.values),
        "decimal": {name: seventeen_digits(value) for name, value in result.values.items()},
        "hex": {name: value.hex() for name, value in result.values.items()},
        "ulps": result.ulps,
        "digits": case.digits(result),
        **_present(optional),
    }


def _numbers(values: Mapping[str, float]) -> Mapping[str, float | str]:
    if math.isfinite(sum(values.values())):
        return values
    return {name: number(value) for name, value in values.items()}


def _present(items: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in items.items() if value}


def _from_dict(data: dict[str, Any], kind: type[Run]) -> Run:
    report = kind(
        dict(data["environment"]),
        [
            ImplementationRecord(**_known(ImplementationRecord, each))
            for each in data["implementations"]
        ],
        [_read_case(case) for case in data["cases"]],
        float(data.get("alpha", 0.05)),
        Shard(**_known(Shard, data["shard"])) if data.get("shard") else None,
    )
    if data.get("baseline"):
        report.baseline = BaselineRecord(**_known(BaselineRecord, data["baseline"]))
    listed = {each.id for each in report.implementations if each.status == "ran"}
    for case, name, result in report.results():
        if name not in listed or result.verdict not in VERDICTS:
            raise ValueError(
                f"{case.id} has an unknown verdict, or {name} is not listed as having run"
            )
    return report


def _read_case(data: dict[str, Any]) -> CaseRecord:
    parsed: dict[str, Any] = {
        "id": str(data["id"]),
        "exact": _floats(data["exact"]),
        "budget": {
            name: Interval(*map(float, ends)) for name, ends in data.get("budget", {}).items()
        },
        "budget_terms": _floats(data.get("budget_terms", {})),
        "results": {name: _read_result(each, data) for name, each in data["results"].items()},
    }
    return CaseRecord(**_known(CaseRecord, data) | parsed)


def _read_result(data: dict[str, Any], case: dict[str, Any]) -> Result:
    values = _floats(data["values"])
    parsed: dict[str, Any] = {
        "values": values,
        "ulps": {
            name: int(n)
            for name, n in data["ulps"].items()
            if name in case["exact"].keys() & values
        },
        "wrong": tuple(data.get("wrong", ())),
        "details": {cause: data.get("details", {}).get(cause, "") for cause in data["causes"]},
    }
    return Result(**_known(Result, data) | parsed)


def _floats(values: Mapping[str, Any]) -> dict[str, float]:
    return {name: float(value) for name, value in values.items()}


def _known(kind: type, data: Mapping[str, Any]) -> dict[str, Any]:
    return {each.name: data[each.name] for each in fields(kind) if each.name in data}
