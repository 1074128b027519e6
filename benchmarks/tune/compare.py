"""Compare bench tune with Optuna's TPE, at equal matrix passes and on the same scales.

    go build -o BIN/ ./cmd/bench ./benchmarks/tune/evaluate
    python3 benchmarks/tune/compare.py BIN OUT

OUT keeps every run and every finished search, so the comparison resumes; delete it after a change
to either search. All costs are counted, not timed.
Each range of an experiment here states its scale and its default, and a list starts with its default.
"""

import argparse
import csv
import itertools
import json
import math
import statistics
import subprocess
import tomllib
from dataclasses import asdict, dataclass
from pathlib import Path

import optuna

HERE = Path(__file__).parent
SHIFT = 10  # of the geometric mean, as in bench's tables
# Optuna's runs end at this many times the cost of its best setting on the instance.
OPTUNA_CAP = 2

Setting = dict[str, float | str]


@dataclass
class Run:
    solved: bool
    passes: int


@dataclass
class Outcome:
    winner: Setting
    settings: int
    passes: int


@dataclass
class Span:
    """A range that is searched by the logarithm of the distance from an origin, as bench does it."""

    ends: tuple[float, float]
    origin: float
    default: float
    whole: bool

    def distance(self, value: float) -> float:
        padding = (self.ends[1] - self.ends[0]) / 1000 if self.origin in self.ends else 0
        return abs(value - self.origin) + padding

    def suggest(self, trial: optuna.Trial, name: str) -> float:
        low, high = sorted(map(self.distance, self.ends))
        distance = trial.suggest_float(name, low, high, log=True) - self.distance(self.origin)
        value = self.origin + (distance if self.origin <= self.ends[0] else -distance)
        return round(value) if self.whole else min(max(float(f"{value:.12g}"), self.ends[0]), self.ends[1])


def mean(runs: list[Run]) -> float:
    """Return the shifted geometric mean, which is infinite unless all runs are solved."""
    if not all(run.solved for run in runs):
        return math.inf
    return statistics.geometric_mean(run.passes + SHIFT for run in runs) - SHIFT


class Comparison:
    """The searches of one experiment."""

    def __init__(self, file: Path, programs: Path, out: Path, jobs: list[str]) -> None:
        experiment = tomllib.loads(file.read_text(encoding="utf-8"))
        self.file, self.bench, self.out, self.jobs = file, programs / "bench", out / file.stem, jobs
        self.title, self.limit = experiment["title"], experiment["max_iterations"]
        method = experiment["methods"][0]
        self.choices = {name: words for name, words in method.items() if isinstance(words, list)}
        self.spans = {
            name: Span((span["from"], span["to"]), span.get("log_from", 0), span["default"], name == "max_inner")
            for name, span in method.items()
            if isinstance(span, dict)
        }
        seeds, tests = (range(s["from"], s["to"] + 1) for s in (experiment["seeds"], experiment["tune"]["test_seeds"]))
        self.test_seeds = ",".join(map(str, tests))
        key, sizes = next(item for item in experiment["instances"][0].items() if isinstance(item[1], list))
        self.instances: list[Setting] = [{"seeds": seed, key: size} for seed, size in itertools.product(seeds, sizes)]
        self.default: list[Run] = []
        command = [programs / "evaluate", file, self.out / "evaluated"]
        self.evaluator = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def run(self, keys: Setting) -> list[Run]:
        assert self.evaluator.stdin and self.evaluator.stdout
        print(*(f"{key}={value}" for key, value in keys.items()), file=self.evaluator.stdin, flush=True)
        return [Run(**run) for run in json.loads(self.evaluator.stdout.readline())]

    def test(self, setting: Setting) -> float:
        return mean(self.run(setting | {"seeds": self.test_seeds, "tune.test_seeds": 0}))  # the two lists must differ

    def tune(self, seed: int) -> Outcome:
        folder = self.out / f"tune-{seed}"
        keys = (f"tune.seed={seed}", "tune.map_budget=0", "figures.formats=svg")
        command = [str(self.bench), "tune", str(self.file), "--out", str(folder), *self.jobs]
        listing = folder / "results" / self.file.stem / "trials.csv"
        if not listing.exists():
            done = subprocess.run(command + [f"--set={key}" for key in keys], capture_output=True, text=True)
            if done.returncode != 0:
                raise SystemExit(done.stderr)
        with open(listing, encoding="utf-8") as file:
            trials = list(csv.DictReader(file))
        winner = next(trial for trial in trials if trial["outcome"] == "winner")
        passes = sum(int(trial["spent"]) for trial in trials)
        return Outcome({name: winner[name] for name in [*self.spans, *self.choices]}, len(trials), passes)

    def tpe(self, seed: int, budget: int) -> Outcome:
        """Search from the default on, until the budget is spent. The last trial may overdraw it."""
        sampler = optuna.samplers.TPESampler(seed=seed, multivariate=True)
        study = optuna.create_study(sampler=sampler, pruner=optuna.pruners.MedianPruner())
        study.enqueue_trial(
            {name: span.distance(span.default) for name, span in self.spans.items()}
            | {name: words[0] for name, words in self.choices.items()}
        )
        winner: Setting = {}
        best: list[Run] = []
        spent = 0
        while spent < budget:
            trial = study.ask()
            setting: Setting = {name: span.suggest(trial, name) for name, span in self.spans.items()}
            setting |= {name: str(trial.suggest_categorical(name, words)) for name, words in self.choices.items()}
            runs = self.race(study, trial, setting, best)
            if len(runs) == len(self.instances) and (not best or mean(runs) < mean(best)):
                winner, best = setting, runs
            spent += sum(run.passes for run in runs)
        return Outcome(winner, len(study.trials), spent)

    def kept_tpe(self, seed: int, budget: int) -> Outcome:
        path = self.out / f"optuna-{optuna.__version__}-{seed}-{budget}.json"
        if not path.exists():
            path.write_text(json.dumps(asdict(self.tpe(seed, budget))), encoding="utf-8")
        return Outcome(**json.loads(path.read_text(encoding="utf-8")))

    def race(self, study: optuna.Study, trial: optuna.Trial, setting: Setting, best: list[Run]) -> list[Run]:
        """Take a trial through the instances, and tell the study. As in bench tune, an unsolved run ends it."""
        runs: list[Run] = []
        ratios = []  # to the default, so that the pruner does not mistake an easy instance for a good setting
        for step, instance in enumerate(self.instances):
            limit = min(OPTUNA_CAP * best[step].passes, self.limit) if best else self.limit
            runs += self.run(setting | instance | {"max_iterations": limit})
            if not best:
                self.default = runs
            cost = runs[step].passes if runs[step].solved else 2 * limit
            ratios.append(math.log((cost + SHIFT) / (self.default[step].passes + SHIFT)))
            trial.report(statistics.mean(ratios), step)
            if not runs[step].solved or len(runs) < len(self.instances) and trial.should_prune():
                study.tell(trial, state=optuna.trial.TrialState.PRUNED)
                return runs
        study.tell(trial, statistics.mean(ratios))
        return runs

    def report(self, seeds: range) -> None:
        ours = [self.tune(seed) for seed in seeds]
        theirs = [self.kept_tpe(seed, outcome.passes) for seed, outcome in zip(seeds, ours)]
        for name, outcomes in ("`bench tune`", ours), (f"Optuna {optuna.__version__}", theirs):
            costs = [self.test(outcome.winner) for outcome in outcomes]
            figures = [
                statistics.median(outcome.settings for outcome in outcomes),
                statistics.median(outcome.passes for outcome in outcomes),
                statistics.median(costs),
                max(costs),
            ]
            cells = [self.title, name, *(f"{v:,.0f}" for v in figures), " ".join(f"{cost:.0f}" for cost in costs)]
            print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare bench tune with Optuna.")
    parser.add_argument("programs", type=Path, help="the folder with bench and evaluate")
    parser.add_argument("out", type=Path, help="the folder for the records")
    parser.add_argument("experiments", type=Path, nargs="*", default=[HERE / "wide.toml", HERE / "unseen.toml"])
    parser.add_argument("--seeds", type=int, nargs=2, default=[21, 30], help="the first and the last search seed")
    parser.add_argument("--jobs", help="runs at a time")
    arguments = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.WARNING)

    print("| experiment | search | settings | passes spent | median winner | worst winner | each winner |")
    print("| :-- | :-- | --: | --: | --: | --: | :-- |")
    jobs = ["--jobs", arguments.jobs] if arguments.jobs else []
    for file in arguments.experiments:
        comparison = Comparison(file, arguments.programs.resolve(), arguments.out, jobs)
        comparison.report(range(arguments.seeds[0], arguments.seeds[1] + 1))


if __name__ == "__main__":
    main()
