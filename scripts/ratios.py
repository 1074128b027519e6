"""Prints the ratios of docs/comparisons.md from an experiment's runs.csv.

Usage: python3 scripts/ratios.py results/published/modern/runs.csv
"""

import csv
import sys
from collections import defaultdict
from statistics import geometric_mean

instances = defaultdict(dict)
with open(sys.argv[1], encoding="utf-8") as file:
    for run in csv.DictReader(file):
        instances[run["n"], run["m"], run["density"], run["seed"]][run["label"]] = run


def report(name, numerator, denominator):
    ratios = [numerator(runs) / denominator(runs) for runs in instances.values()]
    print(f"| {name} | {geometric_mean(ratios):.2f} | {min(ratios):.2f} | {max(ratios):.2f} |")


def cost(label, *columns):
    def of(runs):
        if runs[label]["status"] != "solved":
            sys.exit(f"{label} is not solved on every instance")
        return sum(float(runs[label][column]) for column in columns)

    return of


def alg2_passes(runs):
    """A run that reached its time limit enters with what it spent, which favours alg2."""
    return float(runs["alg2"]["matrix_passes"])


def best_highs(runs):
    """A run that reached its time limit enters with that, which favours HiGHS."""
    timed = [run for run in runs.values() if run["method"] == "highs" and run["status"] in ("solved", "time_limit")]
    return min(float(run["cpu_seconds"]) for run in timed)


print("| ratio | geometric mean | least | greatest |\n| :-- | --: | --: | --: |")
if "alg2" in next(iter(instances.values())):
    for label in "alg2-fast", "pdhg":
        report(f"passes, `alg2` over `{label}`", alg2_passes, cost(label, "matrix_passes"))
report("time, HiGHS's best over `pdhg`", best_highs, cost("pdhg", "cpu_seconds", "setup_seconds"))
report("the same without set-up, as in the tables", best_highs, cost("pdhg", "cpu_seconds"))
report("time, HiGHS's best over `alg2-fast`", best_highs, cost("alg2-fast", "cpu_seconds", "setup_seconds"))
