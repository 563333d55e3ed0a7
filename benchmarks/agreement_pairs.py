"""`compare` on R's routines and their ports to NumPy and SciPy: false alarms, and faults missed.

python benchmarks/agreement_pairs.py [SEED]
"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

import crosst2

PAIRS = Path(__file__).parents[1] / "tests" / "helpers" / "pairs"
sys.path.append(str(PAIRS))
import ports  # noqa: E402


def results(port, cases):
    report = crosst2.agreement({"R": f"{PAIRS}/originals.R:routine", "port": port}, cases)
    return {case.id: case.results["port"] for case in report.cases}


def worst_ratio(result):
    """The largest gap, in noises, among the members that are more than noise themselves."""
    members = [each for each in result.members.values() if each.note != "zero within its noise"]
    return max((each.ratio or 0 for each in members), default=0)


def sound_pairs(count, seed):
    found = results(ports.faithful, ports.cases(ports.FAITHFUL, count, seed))
    alarms = {name: result for name, result in found.items() if result.verdict == "different"}
    print(
        f"{len(alarms)} false alarms in {count:,} sound pairs, of {len(ports.FAITHFUL)} routines."
    )
    for name, result in alarms.items():
        print(f"  {name}: {result.details}")
    ratios = {name: worst_ratio(result) for name, result in found.items()}
    median, high, top = np.quantile([*ratios.values()], [0.5, 0.99, 1])
    print(f"The gap is {median:.2g} times the noise at the median, {high:.2g} at the 99th", end=" ")
    print(f"percentile, and {top:.2g} at most ({max(ratios, key=ratios.get)}).")
    print("Advice:", dict(Counter(cause for result in found.values() for cause in result.remarks)))


def faulty_pairs(count, seed):
    found = results(ports.faulty, ports.cases(ports.FAULTY, count, seed))
    caught = {name: result for name, result in found.items() if result.verdict == "different"}
    print(f"{len(caught)} of {count} faulty pairs are caught, of {len(ports.FAULTY)} faults.")
    for name in found.keys() - caught:
        print(f"  missed: {name}: {found[name].members}")
    named = Counter()
    for name, result in caught.items():
        right = ports.FAULTY[name.partition(",")[0]][1]
        wrong = set(result.causes) - {right, "unexplained"}
        named["wrong" if wrong else "right" if right in result.causes else "unexplained"] += 1
        if wrong:
            print(f"  wrong cause: {name}: {result.details}")
    least = min(map(worst_ratio, caught.values()))
    print(f"Causes: {dict(named)}. The least gap is {least:.2g} times the noise.")


if __name__ == "__main__":
    chosen = int(sys.argv[1]) if sys.argv[1:] else 0
    sound_pairs(1000, chosen)
    faulty_pairs(300, chosen)
