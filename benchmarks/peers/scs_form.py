"""Restates a JSON problem as SCS takes it: minimise ½⟨x, Px⟩ + ⟨c, x⟩ subject to b − Ax ∈ K."""

import math
from typing import NamedTuple, NotRequired, TypeAlias, TypedDict

import numpy as np
import numpy.typing as npt
from scipy import sparse

Vector: TypeAlias = npt.NDArray[np.float64]
Matrix: TypeAlias = sparse.csc_matrix

ORDER = ("zero", "nonnegative", "second-order", "semidefinite", "exponential", "dual-exponential", "power")


class Entries(TypedDict):
    row: list[int]
    column: list[int]
    value: list[float]


class Cone(TypedDict):
    type: str
    rows: int
    alpha: NotRequired[list[float]]


class Problem(TypedDict):
    n: int
    m: int
    c: list[float]
    Q: NotRequired[Entries]
    lower: list[float | None]
    upper: list[float | None]
    A: Entries
    b: list[float]
    cones: list[Cone]


class Settings(TypedDict):
    """The settings that depart from SCS's defaults, by its names."""

    eps_abs: float
    eps_rel: float
    eps_infeas: float
    max_iters: int
    verbose: bool


class Outcome(NamedTuple):
    status: int
    text: str
    iterations: int
    x: Vector
    y: Vector


class Unsupported(Exception):
    """SCS cannot be run on this problem."""


def read(entries: Entries, rows: int, columns: int) -> Matrix:
    return sparse.csc_matrix((entries["value"], (entries["row"], entries["column"])), (rows, columns), dtype=float)


def canonical(a: Matrix) -> Matrix:
    a = sparse.csc_matrix(a)
    a.sort_indices()
    a.indices, a.indptr = a.indices.astype(np.int32), a.indptr.astype(np.int32)
    return a


class Form:
    """The bounds become rows, and an orthogonal map puts all rows in the order and the shape of SCS's cones."""

    def __init__(self, problem: Problem) -> None:
        if extras := {"features", "l1_weight", "row_Q", "domain", "loss_constraint"} & problem.keys():
            raise Unsupported(f"SCS takes no {' or '.join(sorted(extras))}")
        self.rows, n = problem["m"], problem["n"]
        self.c = np.array(problem["c"], dtype=float)
        self.p = canonical(sparse.triu(read(problem["Q"], n, n))) if "Q" in problem else None
        self.lower = np.array([-np.inf if v is None else v for v in problem["lower"]], dtype=float)
        self.upper = np.array([np.inf if v is None else v for v in problem["upper"]], dtype=float)

        fixed, identity = self.lower == self.upper, sparse.identity(n, format="csr")
        below, above = np.isfinite(self.lower) & ~fixed, np.isfinite(self.upper) & ~fixed
        a = sparse.vstack([read(problem["A"], self.rows, n), identity[fixed], -identity[below], identity[above]])
        b = np.concatenate([problem["b"], self.lower[fixed], -self.lower[below], self.upper[above]])
        if len(b) == 0:
            raise Unsupported("SCS needs a constraint or a bound")
        self.map = self.arrange(problem["cones"] + [
            Cone(type="zero", rows=int(fixed.sum())), Cone(type="nonnegative", rows=int(below.sum() + above.sum()))])
        self.a, self.b = canonical(self.map @ a), self.map @ b

    def arrange(self, cones: list[Cone]) -> Matrix:
        """Records the sizes of SCS's cones, and returns the map."""
        groups: dict[str, list[int]] = {kind: [] for kind in ORDER}
        self.second_order: list[int] = []
        self.semidefinite: list[int] = []
        self.powers: list[float] = []
        rotated, first = [], 0
        for cone in cones:
            kind, size = cone["type"], cone["rows"]
            rows = list(range(first, first + size))
            if kind == "rotated-second-order":
                kind = "second-order"
                rotated.append(first)
            if kind == "second-order":
                self.second_order.append(size)
            elif kind == "semidefinite":  # SCS has the lower triangle by columns
                order = math.isqrt(2 * size)
                self.semidefinite.append(order)
                rows = [first + i * (i + 1) // 2 + j for j in range(order) for i in range(j, order)]
            elif kind in ("exponential", "dual-exponential"):
                rows.reverse()
            elif kind in ("power", "dual-power"):
                if size != 3 or len(cone["alpha"]) != 2:
                    raise Unsupported("SCS takes power cones of two exponents and three rows only")
                self.powers.append(cone["alpha"][0] if kind == "power" else -cone["alpha"][0])
                kind = "power"
            elif kind not in groups:
                raise Unsupported(f"the adaptor does not pass {kind} cones on")
            groups[kind] += rows
            first += size
        self.zero, self.nonnegative = len(groups["zero"]), len(groups["nonnegative"])
        self.exponential, self.dual_exponential = len(groups["exponential"]) // 3, len(groups["dual-exponential"]) // 3

        # (v₀, v₁) ↦ (v₀ + v₁, v₀ − v₁)/√2 turns a rotated cone into a plain one.
        heads, diagonal, half = np.array(rotated, dtype=int), np.ones(first), math.sqrt(0.5)
        diagonal[heads], diagonal[heads + 1] = half, -half
        mixing = sparse.csr_matrix((np.full(len(heads), half), (heads, heads + 1)), (first, first))
        return sparse.csr_matrix(sparse.diags(diagonal) + mixing + mixing.T)[sum(groups.values(), [])]

    def multipliers(self, y: Vector) -> Vector:
        """Returns λ for the rows of the JSON problem."""
        return np.asarray(self.map.T @ y)[:self.rows]
