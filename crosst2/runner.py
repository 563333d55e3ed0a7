"""The harness's loop: cases out to the workers, the oracle meanwhile, judged records back."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from crosst2.bridges.catalogue import Implementation
from crosst2.bridges.channel import Request
from crosst2.bridges.outcome import read_outcome
from crosst2.bridges.pool import Pool
from crosst2.bridges.protocol import encode
from crosst2.cases import registry
from crosst2.cases.case import Case
from crosst2.cases.procedure import Procedure
from crosst2.compare.judge import Judge
from crosst2.compare.records import CaseRecord

# How far the oracle may run ahead of the slowest worker. Both bound the memory held.
AHEAD_CASES, AHEAD_BYTES = 1024, 2**25


class _Flight(NamedTuple):
    judge: Judge
    requests: dict[str, Request]
    size: int


def run_cases(
    cases: Iterable[Case], implementations: Sequence[Implementation], pool: Pool, alpha: float
) -> Iterator[CaseRecord]:
    """Yield the record of each case, in order."""
    flights: deque[_Flight] = deque()
    held = 0
    for case in cases:
        procedure = registry.procedure(case.procedure)
        case = case.conformed(procedure)
        arguments = encode_arguments(case, procedure)
        requests = {
            each.id: pool.call(each, procedure.id, arguments)
            for each in implementations
            if procedure.id in each.entries
        }
        pool.keep_busy()
        flights.append(
            _Flight(Judge(case, procedure, alpha), requests, len(arguments) * len(requests))
        )
        held += flights[-1].size
        while flights and (
            len(flights) > AHEAD_CASES or held > AHEAD_BYTES or _is_done(flights[0])
        ):
            held -= flights[0].size
            yield _land(flights.popleft(), pool)
    while flights:
        yield _land(flights.popleft(), pool)


def encode_arguments(case: Case, procedure: Procedure) -> bytes:
    """Return the count, inputs and options of a call."""
    inputs = [case.inputs[name] for name in procedure.inputs]
    options = [(name, case.inputs[name]) for name in procedure.options if name in case.inputs]
    return encode([len(inputs), *inputs, *(item for pair in options for item in pair)])


def _is_done(flight: _Flight) -> bool:
    return all(request.reply is not None for request in flight.requests.values())


def _land(flight: _Flight, pool: Pool) -> CaseRecord:
    for name, request in flight.requests.items():
        flight.judge.add(name, read_outcome(pool.reply(request), flight.judge.procedure.fields))
    return flight.judge.record
