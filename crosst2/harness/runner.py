"""The harness's loop: cases out to the workers, the oracle meanwhile, judged records back."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from crosst2.bridges.catalogue import Implementation
from crosst2.bridges.channel import Request
from crosst2.cases.case import Case
from crosst2.compare.judge import Judge
from crosst2.compare.records import CaseRecord
from crosst2.harness.caller import Caller
from crosst2.procedures import registry
from crosst2.procedures.common.procedure import Procedure

# Small cases travel in batches, so that a worker wakes once for many and caches stay warm.
BATCH_CASES, BATCH_BYTES = 64, 2**18
# How far the oracle may run ahead of the slowest worker. Both bound the memory held.
AHEAD_CASES, AHEAD_BYTES = 1024, 2**25


class _Flight(NamedTuple):
    case: Case
    procedure: Procedure
    requests: list[tuple[Implementation, Request]]
    size: int


def run_cases(
    cases: Iterable[Case], implementations: Sequence[Implementation], caller: Caller, alpha: float
) -> Iterator[CaseRecord]:
    """Yield the record of each case, in order."""
    flights = (_launch(case, implementations, caller) for case in cases)
    waiting: deque[tuple[_Flight, Judge]] = deque()
    held = 0
    for batch in _batches(flights):
        caller.pool.keep_busy()
        waiting += [(flight, Judge(flight.case, flight.procedure, alpha)) for flight in batch]
        held += sum(flight.size for flight in batch)
        while waiting and (
            len(waiting) > AHEAD_CASES or held > AHEAD_BYTES or _is_done(waiting[0][0])
        ):
            held -= waiting[0][0].size
            yield _land(*waiting.popleft(), caller)
    while waiting:
        yield _land(*waiting.popleft(), caller)


def _launch(case: Case, implementations: Sequence[Implementation], caller: Caller) -> _Flight:
    procedure = registry.procedure(case.procedure)
    case = case.conformed(procedure)
    requests = [
        (each, caller.send(each, procedure, case.inputs))
        for each in implementations
        if procedure.id in each.entries
    ]
    size = sum(getattr(value, "nbytes", 8) for value in case.inputs.values())
    return _Flight(case, procedure, requests, size * max(1, len(requests)))


def _batches(flights: Iterable[_Flight]) -> Iterator[list[_Flight]]:
    batch, size = [], 0
    for flight in flights:
        batch.append(flight)
        size += flight.size
        if len(batch) == BATCH_CASES or size > BATCH_BYTES:
            yield batch
            batch, size = [], 0
    yield batch


def _is_done(flight: _Flight) -> bool:
    return all(request.reply is not None for _, request in flight.requests)


def _land(flight: _Flight, judge: Judge, caller: Caller) -> CaseRecord:
    for implementation, request in flight.requests:
        judge.add(implementation.id, caller.receive(implementation, flight.procedure, request))
    return judge.record
