"""Counts the problems that each method answered, and those that SCS calls solved by its own test.

Usage: count.py RUNS.csv

A method that is run at several tolerances answers a problem if any of those runs does.
"""

import csv
import sys
from collections import defaultdict

ANSWERS = ("solved", "infeasible", "unbounded")


def is_claimed(run: dict[str, str]) -> bool:
    """Reports whether SCS, asked for the run's ε, stopped by its own test with a point rather than a ray."""
    if run["label"] != "SCS" or float(run["tolerance"]) != float(run["epsilon"]):
        return False
    return run["status"] == "solved" or run["status"] == "inaccurate" and "stopped with a residual" in run["reason"]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    files: dict[tuple[str, str], dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    with open(sys.argv[1], newline="", encoding="utf-8") as source:
        for run in csv.DictReader(source):
            outcomes = files[run["epsilon"], run["label"]]
            for outcome in ("run", run["status"], *["claimed"] * is_claimed(run)):
                outcomes[outcome].add(run["file"])
    print("| ε | method | files | solved | infeasible | unbounded | solved by its own test |")
    print("| :-- | :-- | --: | --: | --: | --: | --: |")
    for (epsilon, label), outcomes in files.items():
        counts = [len(outcomes[outcome]) for outcome in ("run", *ANSWERS)]
        claimed = len(outcomes["claimed"]) if label == "SCS" else ""
        print("|", " | ".join(map(str, [epsilon, label, *counts, claimed])), "|")


if __name__ == "__main__":
    main()
