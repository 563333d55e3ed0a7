"""`compare` on the built-in suites with the oracle hidden, scored against the oracle's verdicts.

Each reference is held to ORIGINAL, on the cases where the oracle finds ORIGINAL within budget. The
verdicts match if `compare` says "different" exactly where the oracle finds a fault.

    python benchmarks/agreement_oracle.py [ORIGINAL] [--misses]
"""

import sys
from collections import Counter, defaultdict

from _timing import show

import crosst2
from crosst2.bridges.catalogue import built_ins
from crosst2.bridges.pool import Pool
from crosst2.compare.records import SOUND_VERDICTS
from crosst2.harness.caller import Caller
from crosst2.harness.validation import start
from crosst2.procedures import registry


def as_function(caller, implementation, procedure):
    """Wrap a reference, so that its result has the procedure's names for the fields."""

    def function(**inputs):
        (outcome,) = caller.outcomes(implementation, procedure, [inputs])
        if outcome.status != "ok":
            raise ValueError(outcome.message)
        return dict(outcome.values)

    return function


def scores(original):
    """Yield each result's case, implementation, verdict by the oracle, and by `compare`."""
    # hyppo's calls would take longer than all the others together.
    references = [each for each in built_ins().values() if each.id != "python/hyppo"]
    references.sort(key=lambda each: each.id != original)
    with Pool(200) as pool:
        readiness = start(pool, references, ["r", "julia"])
        references = [each for each in references if not readiness[each.id].reason]
        oracle = crosst2.validate(None, references, timeout=200)
        for procedure in registry.procedures().values():
            functions = {
                f"{each.id} ": as_function(Caller(pool), each, procedure)
                for each in references
                if procedure.id in each.entries
            }
            inputs = {
                case.id: dict(case.conformed(procedure).inputs)
                for suite in registry.SUITES
                for case in registry.suite(suite, [procedure.id])
                if (result := oracle.case(case.id).results.get(original))
                and result.verdict in SOUND_VERDICTS
            }
            if not inputs:
                continue
            print(procedure.id, file=sys.stderr)
            for case in crosst2.agreement(functions, inputs).cases:
                known = oracle.case(case.id)
                for name, result in known.results.items():
                    if name != original:
                        yield known, name, result, case.results[f"{name} "]


def differing(result):
    """The oracle asks no implementation for every field, so a missing one is let pass."""
    return [cause for cause in result.causes if cause != "missing-member"]


def why_missed(case, original, by_oracle, by_compare):
    """Name the reason for a miss, from what the two runs recorded."""
    if by_oracle.verdict in SOUND_VERDICTS:
        return f"within budget, but different: {', '.join(differing(by_compare))}"
    return f"{by_oracle.verdict}, but agrees: {', '.join(by_oracle.causes)}"


def main(original="python/crosst2"):
    counts, misses = Counter(), defaultdict(list)
    for case, name, by_oracle, by_compare in scores(original):
        is_sound = by_oracle.verdict in SOUND_VERDICTS
        is_match = is_sound != bool(differing(by_compare))
        counts[is_sound, is_match] += 1
        if not is_match:
            reason = why_missed(case, original, by_oracle, by_compare)
            misses[reason].append((case, name, by_oracle, by_compare))
    matched = counts[True, True] + counts[False, True]
    print(f"Held to {original}: {matched:,} of {counts.total():,} verdicts match", end=" ")
    print(f"({matched / counts.total():.2%}).")
    for is_sound, noun in (True, "sound"), (False, "faulty"):
        total = counts[is_sound, True] + counts[is_sound, False]
        print(f"  {counts[is_sound, True]:,} of {total:,} {noun} results")
    show([[reason, str(len(found))] for reason, found in sorted(misses.items())])
    if "--misses" in sys.argv:
        for reason, found in sorted(misses.items()):
            print(reason)
            for case, name, by_oracle, by_compare in found:
                wrong = {field: by_oracle.ulps.get(field) for field in by_oracle.wrong}
                told = [by_compare.details[cause] for cause in differing(by_compare)]
                allowed = {f: m.tolerance for f, m in by_compare.members.items() if f in wrong}
                print(
                    f"  {case.id}, {name}: {'; '.join(told) or f'{wrong} ULP, {allowed} allowed'}"
                )


if __name__ == "__main__":
    main(*(word for word in sys.argv[1:] if not word.startswith("--")))
