"""The files that pass between bench and a Python program.

A problem is min f(x) + P(x) subject to -g(x) in K, with

    f(x) = x'Qx/2 + c'x + constant,
    P(x) = l1_weight * |x|_1 on lower <= x <= upper,
    g(x) = Ax - b.

The Lagrangian is f + P + multiplier'g, so the multiplier of a row Ax <= b is not negative.
"""

from __future__ import annotations

import json
import math
import time
from dataclasses import dataclass, field
from typing import Optional, TypedDict

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]


class Cone(TypedDict):
    """The next rows of g. The type is "zero" for equalities and "nonnegative" for Ax <= b."""

    type: str
    rows: int


class Triplets(TypedDict):
    row: list[int]
    column: list[int]
    value: list[float]


class Unsupported(Exception):
    """The problem is outside a solver's class."""


@dataclass
class Problem:
    c: Vector
    A: sparse.csr_matrix
    b: Vector
    cones: list[Cone]
    lower: Vector
    upper: Vector
    Q: Optional[sparse.csr_matrix] = None
    constant: float = 0.0
    l1_weight: float = 0.0

    def objective(self, x: Vector) -> float:
        curvature = 0.0 if self.Q is None else x @ (self.Q @ x) / 2
        return float(curvature + self.c @ x + self.constant + self.l1_weight * np.abs(x).sum())


def read_problem(path: str) -> Problem:
    """Reads the file that stands for {problem}."""
    with open(path, encoding="utf-8") as file:
        data = json.load(file)
    if "features" in data or "row_Q" in data:
        raise Unsupported("a logistic loss or quadratic constraints")
    m, n = data["m"], data["n"]
    return Problem(
        c=np.array(data["c"], dtype=float),
        A=_matrix(data["A"], m, n),
        b=np.array(data["b"], dtype=float),
        cones=data["cones"],
        lower=np.array([-np.inf if v is None else v for v in data["lower"]], dtype=float),
        upper=np.array([np.inf if v is None else v for v in data["upper"]], dtype=float),
        Q=_matrix(data["Q"], n, n) if "Q" in data else None,
        constant=data.get("constant", 0.0),
        l1_weight=data.get("l1_weight", 0.0),
    )


def write_problem(path: str, p: Problem, optimum: Optional[tuple[Vector, Vector]] = None) -> None:
    """Writes an instance of a family, with its optimal x and multiplier if they are known."""
    data = {
        "n": len(p.c), "m": len(p.b), "c": p.c.tolist(), "constant": p.constant, "l1_weight": p.l1_weight,
        "lower": _finite(p.lower.tolist()), "upper": _finite(p.upper.tolist()),
        "A": _triplets(p.A), "b": p.b.tolist(), "cones": p.cones,
    }
    if p.Q is not None:
        data["Q"] = _triplets(p.Q)
    if optimum is not None:
        data["x"], data["lambda"] = optimum[0].tolist(), optimum[1].tolist()
    with open(path, "w", encoding="utf-8") as file:
        json.dump(data, file, allow_nan=False)


@dataclass
class Run:
    """A solver's account of its work. Its clock starts when it is made."""

    iterations: int = 0
    matrix_passes: int = 0
    _began: float = field(default_factory=time.process_time)
    _trace: dict[str, list[Optional[float]]] = field(default_factory=dict)

    def trace(self, primal_residual: float, dual_residual: float, objective: float) -> None:
        """Adds a point to the convergence figure."""
        names = ["iterations", "seconds", "primal_residual", "dual_residual", "objective"]
        values = [self.iterations, time.process_time() - self._began, primal_residual, dual_residual, objective]
        for name, value in zip(names, _finite(values)):
            self._trace.setdefault(name, []).append(value)

    def write_answer(self, path: str, x: Vector, multiplier: Vector, status: str = "solved") -> None:
        """Writes the file that stands for {solution}. The status may also be "iteration_limit"."""
        seconds = time.process_time() - self._began
        answer = {
            "x": _finite(x.tolist()), "lambda": _finite(multiplier.tolist()), "status": status, "seconds": seconds,
            "iterations": int(self.iterations), "matrix_passes": int(self.matrix_passes), "trace": self._trace,
        }
        with open(path, "w", encoding="utf-8") as file:
            json.dump(answer, file)


def write_unsupported(path: str, reason: Unsupported) -> None:
    with open(path, "w", encoding="utf-8") as file:
        json.dump({"status": "unsupported", "reason": str(reason)}, file)


def _matrix(t: Triplets, rows: int, columns: int) -> sparse.csr_matrix:
    return sparse.csr_matrix((t["value"], (t["row"], t["column"])), shape=(rows, columns), dtype=float)


def _triplets(matrix: sparse.csr_matrix) -> Triplets:
    entries = sparse.coo_matrix(matrix)
    return {"row": entries.row.tolist(), "column": entries.col.tolist(), "value": entries.data.tolist()}


def _finite(values: list[float]) -> list[Optional[float]]:
    return [float(v) if math.isfinite(v) else None for v in values]
