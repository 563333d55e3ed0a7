"""How often the true cause is named: python -m benchmarks.causes [TEXT ...]

It runs the functions whose id holds every TEXT, such as "julia/" or "held-out", and by default all.
"""

import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.causes.held_out import ports
from benchmarks.causes.mutants import mutants, sound_functions, write
from benchmarks.causes.scoring import GRADES, Labelled, score


def kind(function: Labelled) -> str:
    if function.id.startswith("held-out"):
        return "held out"
    if not function.causes:
        return "sound"
    return "no cause is true" if function.causes == {"unexplained"} else function.language


def main(texts: list[str]) -> None:
    tallies = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        functions = [*write([*mutants(), *sound_functions()], Path(folder)), *ports()]
        chosen = [each for each in functions if all(text in each.id for text in texts)]
        for function, grade, findings in score(chosen):
            tallies[kind(function)][grade] += 1
            if grade != "named":
                print(grade, function.id)
                for each in findings:
                    print(f"    {each.cause} in {each.cases}, as {each.worst.id}: {each.claim}")
    print(f"\n{'':24}", *(f"{name:>9}" for name in ("functions", *GRADES)))
    for name, tally in sorted(tallies.items()):
        print(f"{name:24}", *(f"{n:9}" for n in (tally.total(), *(tally[at] for at in GRADES))))


main(sys.argv[1:])
