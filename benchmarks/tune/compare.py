"""Compare bench tune with a grid of 5⁴ settings, and with Optuna's TPE at equal matrix passes.

    /usr/bin/python3 benchmarks/tune/compare.py ./bench OUT

Every run is a record under OUT, so the comparison resumes. All costs are counted, not timed.
"""

import argparse
import csv
import json
import math
import statistics
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path

import optuna

HERE = Path(__file__).parent
SEARCH = tomllib.loads((HERE / "search.toml").read_text(encoding="utf-8"))
RANGES = {name: span for name, span in SEARCH["methods"][0].items() if name != "name"}
INSTANCES = [(m, seed) for seed in SEARCH["seeds"] for m in SEARCH["instances"][0]["m"]]
TEST_SEEDS = range(SEARCH["tune"]["test_seeds"]["from"], SEARCH["tune"]["test_seeds"]["to"] + 1)
LIMIT = SEARCH["max_iterations"]
DEFAULT = {"rho0": 100.0, "eta0": 0.1, "alpha": 1.1, "beta": 0.8}
SEARCHES = range(1, 6)
SHIFT = 10  # of the geometric mean, as in bench's tables
# Optuna's runs end at this many times the cost of its best setting on the instance.
OPTUNA_CAP = 2

Setting = dict[str, float]


@dataclass
class Run:
    setting: Setting
    solved: bool
    passes: int


@dataclass
class Outcome:
    winner: Setting
    settings: int
    passes: int


def mean(runs: list[Run]) -> float:
    """Return the shifted geometric mean, which is infinite unless all runs are solved."""
    if not all(run.solved for run in runs):
        return math.inf
    return statistics.geometric_mean(run.passes + SHIFT for run in runs) - SHIFT


@dataclass
class Bench:
    program: str
    out: Path
    jobs: list[str]

    def call(self, verb: str, experiment: str, folder: Path, *flags: str) -> None:
        command = [self.program, verb, str(HERE / experiment), "--out", str(folder), *self.jobs, *flags]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(command)}:\n{done.stderr}")

    def run(self, folder: Path, keys: dict[str, str]) -> list[Run]:
        """Carry out grid.toml with some keys replaced, in a folder of its own."""
        self.call("run", "grid.toml", folder, "--shard=1/1", *(f"--set={key}={value}" for key, value in keys.items()))
        runs = []
        for path in sorted((folder / "results" / "grid" / "records").glob("*.json")):
            record = json.loads(path.read_text(encoding="utf-8"))
            setting = {name: float(record["key"]["parameters"][name]) for name in RANGES}
            runs.append(Run(setting, record["status"] == "solved", record["matrix_passes"]))
        return runs

    def run_setting(self, setting: Setting, **keys: str) -> list[Run]:
        keys |= {name: repr(value) for name, value in setting.items()}
        return self.run(self.out / "runs" / "_".join(keys.values()), keys)

    def test(self, setting: Setting) -> float:
        return mean(self.run_setting(setting, seeds=",".join(map(str, TEST_SEEDS))))


def grid(bench: Bench) -> Outcome:
    by_setting: dict[tuple[float, ...], list[Run]] = {}
    for run in bench.run(bench.out, {}):
        by_setting.setdefault(tuple(run.setting.values()), []).append(run)
    passes = sum(run.passes for runs in by_setting.values() for run in runs)
    return Outcome(min(by_setting.values(), key=mean)[0].setting, len(by_setting), passes)


def tune(bench: Bench, seed: int) -> Outcome:
    folder = bench.out / f"tune-{seed}"
    bench.call("tune", "search.toml", folder, f"--set=tune.seed={seed}", "--set=figures.formats=svg")
    with open(folder / "results" / "search" / "trials.csv", encoding="utf-8") as file:
        trials = list(csv.DictReader(file))
    winner = next(trial for trial in trials if trial["outcome"] == "winner")
    passes = sum(int(trial["spent"]) for trial in trials)
    return Outcome({name: float(winner[name]) for name in RANGES}, len(trials), passes)


def tpe(bench: Bench, seed: int, budget: int, prune: bool) -> Outcome:
    """Search from the default on, until the budget is spent. The last trial may overdraw it."""
    study = optuna.create_study(
        sampler=optuna.samplers.TPESampler(seed=seed),
        pruner=optuna.pruners.MedianPruner() if prune else optuna.pruners.NopPruner(),
    )
    study.enqueue_trial(DEFAULT)
    best: list[Run] = []
    spent = 0
    while spent < budget:
        trial = study.ask()
        setting = {
            name: trial.suggest_float(name, span["from"], span["to"], log=span.get("log", False))
            for name, span in RANGES.items()
        }
        runs: list[Run] = []
        for step, (m, instance_seed) in enumerate(INSTANCES):
            limit = min(OPTUNA_CAP * best[step].passes, LIMIT) if best else LIMIT
            runs += bench.run_setting(setting, m=str(m), seeds=str(instance_seed), max_iterations=str(limit))
            # A capped run counts with twice its cap.
            value = statistics.mean(math.log((run.passes + SHIFT) * (1 if run.solved else 2)) for run in runs)
            trial.report(value, step)
            if len(runs) < len(INSTANCES) and trial.should_prune():
                study.tell(trial, state=optuna.trial.TrialState.PRUNED)
                break
        else:
            study.tell(trial, value)
            if not best or mean(runs) < mean(best):
                best = runs
        spent += sum(run.passes for run in runs)
    return Outcome(best[0].setting, len(study.trials), spent)


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare bench tune with a grid and with Optuna.")
    parser.add_argument("bench", help="the bench program")
    parser.add_argument("out", type=Path, help="the folder for the records")
    parser.add_argument("--jobs", help="runs at a time")
    arguments = parser.parse_args()
    bench = Bench(arguments.bench, arguments.out, ["--jobs", arguments.jobs] if arguments.jobs else [])
    optuna.logging.set_verbosity(optuna.logging.WARNING)

    ours = [tune(bench, seed) for seed in SEARCHES]
    rows = {"`bench tune`": ours}
    for name, prune in ("TPE, capped, with the median pruner", True), ("TPE, capped", False):
        rows[f"Optuna {optuna.__version__}: {name}"] = [
            tpe(bench, seed, outcome.passes, prune) for seed, outcome in zip(SEARCHES, ours)
        ]
    whole = grid(bench)
    rows = {"the default": [Outcome(DEFAULT, 1, 0)], "the grid": [whole]} | rows

    print("| search | settings | passes spent | over the grid's | winner on the test seeds | range | over the grid's |")
    print("| :-- | --: | --: | --: | --: | --: | --: |")
    reference = bench.test(whole.winner)
    for name, outcomes in rows.items():
        costs = sorted(bench.test(outcome.winner) for outcome in outcomes)
        cost, passes = statistics.median(costs), statistics.median(outcome.passes for outcome in outcomes)
        spread = f"{costs[0]:,.0f} to {costs[-1]:,.0f}" if len(costs) > 1 else ""
        print(
            f"| {name} | {statistics.median(outcome.settings for outcome in outcomes)} | {passes:,} "
            f"| {passes / whole.passes:.3f} | {cost:,.0f} | {spread} | {cost / reference:.3f} |"
        )
    print(f"\nThe grid's best setting is {whole.winner}.")


if __name__ == "__main__":
    main()
