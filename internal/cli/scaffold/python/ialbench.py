"""What a Python solver is written on: counted oracles, the account of a run, and the loop that serves bench.

    def solve(p: Oracles, run: Run, rho: float) -> tuple[Vector, Vector]:
        ...
        return x, multiplier

    ialbench.serve(solve)
"""

from __future__ import annotations

import json
import math
import os
import random
import sys
import time
import traceback
from dataclasses import dataclass, field
from typing import Callable, NamedTuple, Optional

import numpy as np

from ialbench_cones import Cone, Cones, Unsupported, Vector, norm
from ialbench_domains import Box, domain_of
from ialbench_problem import Loss, Problem, Triplets, finite, read_problem, write_problem

__all__ = [
    "Cone", "Loss", "Oracles", "Problem", "Residuals", "Run", "Triplets", "Unsupported", "Vector",
    "read_problem", "serve", "write_problem", "write_unsupported",
]

COUNTS = ("objective_evaluations", "gradient_evaluations", "constraint_evaluations", "jacobian_products",
          "prox_evaluations", "cone_projections")
# The answer's own keys, under which a note would be lost.
RESERVED = ("x", "lambda", "ray", "status", "reason", "trace", "seconds", "iterations", "matrix_passes")


def _check_shape(name: str, v: Vector, size: int) -> None:
    """Refuses what NumPy would broadcast into a wrong result, such as a column."""
    if np.shape(v) != (size,):
        raise ValueError(f"{name} has the shape {np.shape(v)}, but must have ({size},)")


class Residuals(NamedTuple):
    primal: float
    dual: float
    gap: float  # zero under the absolute criterion
    objective: float

    def within(self, epsilon: float) -> bool:
        return self.primal <= epsilon and self.dual <= epsilon and self.gap <= epsilon


class Oracles:
    """min f(x) + P(x) subject to -g(x) in K, with n variables and m rows. No oracle changes its arguments.

    Calls are counted. Work on the matrices in data is not, so add it to counts yourself.
    Once a solver has read data, a count that it leaves at zero is reported as unknown.
    """

    def __init__(self, data: Problem) -> None:
        self.counts: dict[str, float] = dict.fromkeys(COUNTS, 0)
        self._data, self._data_is_read, self._tests = data, False, 0
        self.n, self.m = len(data.c), sum(cone["rows"] for cone in data.cones)
        self._domain = Box(data.lower, data.upper, data.l1_weight) if data.domain is None else domain_of(data.domain)
        self._cones, self._transposed = Cones(data.cones), data.A.T
        self._curved_rows = [(i, q) for i, q in enumerate(data.row_Q or []) if q is not None]

    @property
    def data(self) -> Problem:
        self._data_is_read = True
        return self._data

    def f(self, x: Vector) -> float:
        _check_shape("x", x, self.n)
        self.counts["objective_evaluations"] += 1
        return self._data.smooth_part(x)

    def gradient(self, x: Vector) -> Vector:
        """Returns that of f."""
        _check_shape("x", x, self.n)
        self.counts["gradient_evaluations"] += 1
        return self._gradient(x)

    def g(self, x: Vector) -> Vector:
        _check_shape("x", x, self.n)
        self.counts["constraint_evaluations"] += 1
        return self._g(x)

    def jacobian_product(self, x: Vector, multiplier: Vector) -> Vector:
        """Returns the gradient of multiplier'g at x."""
        _check_shape("x", x, self.n)
        _check_shape("the multiplier", multiplier, self.m)
        self.counts["jacobian_products"] += 1
        return self._jacobian_product(x, multiplier)

    def prox(self, v: Vector, t: float) -> Vector:
        """Returns the minimiser of t*P(x) + |x - v|^2/2. For t = 0 that is the projection onto dom P."""
        _check_shape("v", v, self.n)
        self.counts["prox_evaluations"] += 1
        return self._domain.prox(v, t)

    def project(self, v: Vector) -> Vector:
        """Returns the projection onto the dual cone K*, where the multipliers lie."""
        _check_shape("v", v, self.m)
        self.counts["cone_projections"] += 1
        return self._cones.project(v)

    def start(self) -> tuple[Vector, Vector]:
        """Returns the pair that bench's methods start from: the origin, projected onto dom P."""
        return self._domain.prox(np.zeros(self.n), 0), np.zeros(self.m)

    def residuals(self, x: Vector, multiplier: Vector, criterion: str = "absolute") -> Residuals:
        """Measures a pair as bench does. As for a method in Go, that test is a matrix pass, but no call."""
        _check_shape("x", x, self.n)
        _check_shape("the multiplier", multiplier, self.m)
        self._tests += 1
        g, cost, f = self._g(x), self._gradient(x), self._data.smooth_part(x)
        gradient, objective = cost + self._jacobian_product(x, multiplier), f + self._data.l1_weight * np.abs(x).sum()
        primal, dual = self._cones.normal_distance(g, multiplier), self._domain.stationarity(x, gradient)
        if criterion != "relative" or not math.isfinite(primal + dual):
            return Residuals(primal, dual, 0.0, objective)
        absorbed = self._domain.absorbed(gradient)
        bound = f + multiplier @ g - gradient @ x + self._domain.least(absorbed)
        size = norm(self._data.b) if self._data.loss_constraint is None else 0
        return Residuals(norm(self._cones.project(g)) / (1 + size), norm(gradient - absorbed) / (1 + norm(cost)),
                         abs(objective - bound) / (1 + abs(objective) + abs(bound)), objective)

    def _account(self, own_passes: int) -> dict[str, float]:
        """Returns the counts and the matrix passes, without those that work on data may have bypassed."""
        known = {name: count for name, count in self.counts.items() if count or not self._data_is_read}
        if "gradient_evaluations" in known:  # many methods have no use for f itself
            known["objective_evaluations"] = self.counts["objective_evaluations"]
        products = "constraint_evaluations", "jacobian_products"
        if own_passes or all(name in known for name in products):
            calls = sum(self.counts[name] for name in products)
            known["matrix_passes"] = own_passes + math.ceil(calls / 2) + self._tests
        return known

    def _gradient(self, x: Vector) -> Vector:
        if self._data.loss is not None:
            return self._data.loss.gradient(x)
        return self._data.c.copy() if self._data.Q is None else self._data.c + self._data.Q @ x

    def _g(self, x: Vector) -> Vector:
        if self._data.loss_constraint is not None:
            return np.array([self._data.loss_constraint.value(x) - self._data.level])
        g = self._data.A @ x - self._data.b
        for i, q in self._curved_rows:
            g[i] += x @ (q @ x) / 2
        return g

    def _jacobian_product(self, x: Vector, multiplier: Vector) -> Vector:
        if self._data.loss_constraint is not None:
            return multiplier[0] * self._data.loss_constraint.gradient(x)
        product = self._transposed @ multiplier
        for i, q in self._curved_rows:
            product += multiplier[i] * (q @ x)
        return product


@dataclass
class Run:
    """What a solver is asked for, and its account of its work. The solver counts its iterations here."""

    iterations: int = 0
    matrix_passes: int = 0  # those that do not go through the oracles
    oracles: Optional[Oracles] = None
    epsilon: float = 0.0
    tolerance: float = 0.0  # is epsilon, unless the command names {tolerance}
    criterion: str = "absolute"
    time_limit: float = 0.0  # 0 is no limit, here and for the iterations
    max_iterations: int = 0
    budget: dict[str, float] = field(default_factory=dict)
    seed: int = 0  # for the solver's random choices; serve gives it to random and np.random
    status: str = "solved"  # bench checks it

    def __post_init__(self) -> None:
        self._began, self._began_wall, self._tests = time.process_time(), time.perf_counter(), 0
        self._notes: dict[str, float] = {}
        self._points: list[dict[str, float]] = []
        self._pairs: list[tuple[Vector, Vector]] = []

    def seconds(self) -> float:
        """Returns the CPU time since the run was made."""
        return time.process_time() - self._began

    def exhausted(self) -> bool:
        """Reports whether a limit is reached or the budget spent. The solver then returns its last pair."""
        if 0 < self.max_iterations <= self.iterations:
            self.status = "iteration_limit"
        elif 0 < self.time_limit <= time.perf_counter() - self._began_wall:
            self.status = "time_limit"
        for name, amount in self.budget.items():
            spent = self._measures()
            spent.update(oracle_calls=sum(spent.get(count, 0) for count in COUNTS), cpu_seconds=self.seconds())
            spent["matrix_passes"] = spent["matrix_passes"] or self._tests  # unknown passes must end a run too
            if spent.get(name, 0) >= amount:
                self.status = "time_limit" if name == "cpu_seconds" else "iteration_limit"
        return self.status != "solved"

    def note(self, name: str, value: float) -> None:
        """Keeps a number of the solver's own, as a column of the trace and of runs.csv."""
        if name in RESERVED:
            raise ValueError(f"a note cannot be named {name!r}, which is a key of the answer")
        try:
            self._notes[name] = float(value)
        except (TypeError, ValueError):
            raise TypeError(f"the note {name!r} must be one number, not this {type(value).__name__}") from None

    def accept(self, x: Vector, multiplier: Vector) -> Residuals:
        """Ends an outer iteration: tests a pair, and keeps a few dozen such for bench to measure."""
        if self.oracles is None:
            raise ValueError("accept needs a run with oracles")
        self._tests += 1
        if len(self._pairs) > 1 and self._points[-1]["iterations"] <= 1.25 * self._points[-2]["iterations"]:
            del self._points[-1], self._pairs[-1]
        self._points.append({**self._measures(), "seconds": self.seconds()})
        self._pairs.append((np.array(x), np.array(multiplier)))
        return self.oracles.residuals(x, multiplier, self.criterion)

    def trace(self, primal_residual: float, dual_residual: float, objective: float) -> None:
        """Adds a point to the convergence figure on the solver's own word. It is for a solver without accept."""
        self._points.append({
            "iterations": self.iterations, "seconds": self.seconds(),
            "primal_residual": primal_residual, "dual_residual": dual_residual, "objective": objective,
        })

    def write_answer(self, path: str, x: Vector, multiplier: Vector, status: Optional[str] = None) -> None:
        """Writes the file that stands for {solution}, for a solver that is started for each run."""
        self._write(path, x, multiplier, status or self.status, self.seconds())

    def _measures(self) -> dict[str, float]:
        measures = dict(self._notes, iterations=self.iterations, matrix_passes=self.matrix_passes)
        if self._tests:
            measures["outer_iterations"] = self._tests
        if self.oracles is not None and any(self.oracles.counts.values()):
            measures.update(self.oracles._account(self.matrix_passes))
        return measures

    def _write(self, path: str, x: Vector, multiplier: Vector, status: str, seconds: float) -> None:
        measures = dict(self._measures(), seconds=seconds)
        names = {name for point in self._points for name in point}
        trace = {name: finite([point.get(name, math.nan) for point in self._points]) for name in names}
        for i, name in enumerate(("x", "lambda") if self._pairs else ()):  # bench takes the vectors run together
            trace[name] = finite(np.concatenate([pair[i] for pair in self._pairs]))
        answer: dict[str, object] = dict(zip(measures, finite(list(measures.values()))))
        answer.update({"x": finite(x), "lambda": finite(multiplier), "status": status, "trace": trace})
        with open(path, "w", encoding="utf-8") as file:
            file.write(json.dumps(answer))


def write_unsupported(path: str, reason: Unsupported) -> None:
    with open(path, "w", encoding="utf-8") as file:
        json.dump({"status": "unsupported", "reason": str(reason)}, file)


def _call(solve: Callable[..., tuple[Vector, Vector]], oracles: Oracles, run: Run,
          parameters: dict[str, object]) -> tuple[Vector, Vector]:
    """Calls a solver. bench shows only the end of a failure's output, so that is kept for the solver's own lines."""
    try:
        answer = solve(oracles, run, **parameters)
    except Unsupported:
        raise
    except Exception as fault:
        folder = os.path.dirname(os.path.abspath(sys.argv[0])) + os.sep
        frames = [frame for frame in traceback.extract_tb(fault.__traceback__)
                  if not os.path.basename(frame.filename).startswith("ialbench")]
        own = [frame for frame in frames if os.path.abspath(frame.filename).startswith(folder)] or frames
        places = [f"{os.path.basename(frame.filename)}, line {frame.lineno}: {frame.line}" for frame in own[-3:]]
        sys.stdout.flush()
        sys.exit("\n".join([*places, f"{type(fault).__name__}: {fault!s:.300}"]))
    if not isinstance(answer, (tuple, list)) or len(answer) != 2:
        sys.exit(f"solve must return the pair x, multiplier, not this {type(answer).__name__}")
    return answer


def serve(solve: Callable[..., tuple[Vector, Vector]]) -> None:
    """Answers bench's requests with solve(oracles, run, **parameters), which may raise Unsupported."""
    if sys.stdin.isatty():
        sys.exit("This is a solver for bench run, with serve = true.")
    refusal: Optional[Unsupported] = None
    requests, sys.stdin = sys.stdin, open(os.devnull)  # input() and breakpoint() would wait for ever
    for line in requests:
        request = json.loads(line)
        step = request["step"]
        try:
            if step == "read":
                refusal = None
                oracles = Oracles(read_problem(request["problem"]))
            elif step == "solve" and refusal is None:
                asked = "epsilon", "tolerance", "criterion", "time_limit", "max_iterations", "budget", "seed"
                random.seed(request["seed"])  # no run may depend on those that this process served before
                np.random.seed(request["seed"] % 2**32)
                run = Run(oracles=oracles, **{name: request[name] for name in asked})
                x, multiplier = _call(solve, oracles, run, request["parameters"])
                seconds = run.seconds()
            elif step == "write" and refusal is None:
                run._write(request["solution"], x, multiplier, run.status, seconds)
            elif step == "write" and refusal is not None:
                write_unsupported(request["solution"], refusal)
        except Unsupported as reason:
            refusal = reason
        print("ialbench done", step, file=sys.__stdout__, flush=True)
