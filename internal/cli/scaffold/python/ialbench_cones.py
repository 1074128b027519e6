"""The cone K of a problem: the projection onto its dual K*, and the distance to a normal cone of K*."""

from __future__ import annotations

import math
from typing import Callable, TypedDict

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
# A split is Moreau's decomposition of v: its projection onto K*, and that projection less v.
Split = Callable[[Vector], "tuple[Vector, Vector]"]

# A point this near to a curved boundary, relative to its size, lies on it.
BOUNDARY = 1e-11


class _Block(TypedDict):
    type: str
    rows: int


class Cone(_Block, total=False):
    """The next rows of g. The type is "zero" for equalities and "nonnegative" for g(x) <= 0."""

    alpha: list[float]


class Unsupported(Exception):
    """The problem is outside a solver's class."""


def norm(v: Vector) -> float:
    return math.sqrt(v @ v)


def distance_to_ray(v: Vector, direction: Vector) -> float:
    return norm(v - max(0.0, float(v @ direction / (direction @ direction))) * direction)


class Cones:
    """A product of cones. The rows of all orthants are handled at once."""

    def __init__(self, cones: list[Cone]) -> None:
        self.floor = np.full(sum(cone["rows"] for cone in cones), -np.inf)
        self.flat = np.ones(len(self.floor), dtype=bool)
        self.curved: list[tuple[slice, _SecondOrder | _Semidefinite | _Nonsymmetric]] = []
        first = 0
        for cone in cones:
            rows = slice(first, first + cone["rows"])
            first = rows.stop
            if cone["type"] == "nonnegative":
                self.floor[rows] = 0
            elif cone["type"] != "zero":
                self.flat[rows] = False
                self.curved.append((rows, _curved(cone)))

    def project(self, v: Vector) -> Vector:
        projection = np.maximum(v, self.floor)
        if self.curved and not np.isfinite(v).all():
            return np.full(len(v), np.nan)
        for rows, cone in self.curved:
            projection[rows] = cone.project(v[rows])
        return projection

    def normal_distance(self, g: Vector, multiplier: Vector) -> float:
        """Returns the distance from g to the normal cone of K* at the multiplier, or infinity outside K*."""
        if not ((multiplier >= self.floor).all() and math.isfinite(norm(g) + norm(multiplier))):
            return math.inf
        flat = np.where(multiplier == self.floor, np.maximum(g, 0), g)[self.flat]
        return math.hypot(norm(flat), *(cone.normal_distance(g[rows], multiplier[rows]) for rows, cone in self.curved))


def _curved(cone: Cone) -> _SecondOrder | _Semidefinite | _Nonsymmetric:
    kind = cone["type"]
    if kind in ("second-order", "rotated-second-order"):
        return _SecondOrder(rotated=kind != "second-order")
    if kind == "semidefinite":
        return _Semidefinite(math.isqrt(2 * cone["rows"]))
    if kind in ("exponential", "dual-exponential"):
        return _Nonsymmetric(_split_exponential, is_dual=kind != "exponential")
    if kind in ("power", "dual-power"):
        return _Nonsymmetric(lambda v: _split_power(v, cone["alpha"]), is_dual=kind != "power")
    raise Unsupported(f"the helper does not know the cone {kind}")


class _SecondOrder:
    def __init__(self, rotated: bool) -> None:
        self.rotated = rotated

    def turn(self, v: Vector) -> Vector:
        """Maps a rotated cone onto the plain one, and back."""
        if not self.rotated:
            return v
        return np.append([(v[0] + v[1]) / math.sqrt(2), (v[0] - v[1]) / math.sqrt(2)], v[2:])

    def project(self, v: Vector) -> Vector:
        u = self.turn(v)
        head, tail = u[0], norm(u[1:])
        if tail <= abs(head):
            return v if head > 0 else np.zeros(len(v))
        return self.turn((head + tail) / 2 * np.append(1, u[1:] / tail))

    def normal_distance(self, g: Vector, multiplier: Vector) -> float:
        u = self.turn(multiplier)
        head, tail = u[0], norm(u[1:])
        if tail > head * (1 + BOUNDARY):
            return math.inf
        if head == 0:
            return norm(self.project(g))
        if tail < head * (1 - BOUNDARY):
            return norm(g)
        return distance_to_ray(self.turn(g), np.append(-head, u[1:]))


class _Semidefinite:
    def __init__(self, order: int) -> None:
        self.order, self.lower = order, np.tril_indices(order)
        self.factor = np.where(self.lower[0] == self.lower[1], 1, math.sqrt(2))

    def matrix(self, v: Vector) -> Vector:
        a = np.empty((self.order, self.order))
        a[self.lower] = a.T[self.lower] = v / self.factor
        return a

    def project(self, v: Vector) -> Vector:
        values, vectors = np.linalg.eigh(self.matrix(v))
        return (vectors * np.maximum(values, 0) @ vectors.T)[self.lower] * self.factor

    def normal_distance(self, g: Vector, multiplier: Vector) -> float:
        values, vectors = np.linalg.eigh(self.matrix(multiplier))
        if values[0] < -BOUNDARY * values[-1]:
            return math.inf
        # A normal is negative semidefinite on the multiplier's null space, and zero elsewhere.
        null = np.count_nonzero(values <= BOUNDARY * values[-1])
        turned = vectors.T @ self.matrix(g) @ vectors
        turned[:null, :null] = np.diag(np.maximum(np.linalg.eigvalsh(turned[:null, :null]), 0))
        return norm(turned.ravel())


class _Nonsymmetric:
    """A cone C or its dual, given the function that writes v as a point of C less one of C*."""

    def __init__(self, split: Split, is_dual: bool) -> None:
        self.parts, self.is_dual = split, is_dual

    def split(self, v: Vector) -> tuple[Vector, Vector]:
        size = np.abs(v).max() or 1.0
        first, second = self.parts(v / size) if self.is_dual else self.parts(-v / size)[::-1]
        return size * first, size * second

    def project(self, v: Vector) -> Vector:
        return self.split(v)[0]

    def normal_distance(self, g: Vector, multiplier: Vector) -> float:
        # The parts of multiplier + t*g are a point and a normal there. Long steps t give the nearest normal.
        size, length, distance = np.abs(multiplier).max(), norm(g), math.inf
        if size == 0:
            return norm(self.project(g))
        for step in (0, BOUNDARY / 2, 1e-8, 1e-4, 1):
            point, rest = self.split(multiplier + step * size / (length or 1) * g)
            if np.abs(point - multiplier).max() > BOUNDARY * size:
                break
            distance = min(distance, distance_to_ray(g, -rest / np.abs(rest).max()) if rest.any() else length)
        return distance


def _bisect(low: float, high: float, is_below: Callable[[float], bool]) -> float:
    while high - low > 2**-52 * max(1, abs(low), abs(high)):
        middle = (low + high) / 2
        low, high = (middle, high) if is_below(middle) else (low, middle)
    return (low + high) / 2


def _in_exponential(a: float, b: float, c: float) -> bool:
    return c <= b * (math.log(a) - math.log(b)) if a > 0 and b > 0 else a >= 0 and b == 0 and c <= 0


def _split_exponential(v: Vector) -> tuple[Vector, Vector]:
    """The parts lie on the rays (e^r, 1, r) and (e^-r, r - 1, -1) (Friberg, Optim. Methods Softw. 38, 2023)."""
    a, b, c = v.tolist()
    if b <= 0 and c <= 0:
        return np.array([max(a, 0), 0, c]), np.array([max(-a, 0), -b, 0])
    if _in_exponential(a, b, c):
        return v, np.zeros(3)
    if _in_exponential(-a, c, b - c):
        return np.zeros(3), -v

    def is_below(r: float) -> bool:
        return (b + (r - 1) * c) * math.exp(r) - (c - r * b) * math.exp(-r) < (r * r - r + 1) * a

    far = 700  # beyond it the exponentials vanish
    low, high = max(-far, 1 - b / c) if c > 0 else -far, min(far, c / b) if b > 0 else far
    r = min(low, 1e100) if low >= far else max(high, -1e100) if high <= -far else _bisect(low, high, is_below)
    decay = math.exp(-abs(r))
    rays = ([1, decay, r * decay], [decay, r - 1, -1]) if r >= 0 else ([decay, 1, r], [1, (r - 1) * decay, -decay])
    primal, dual = np.array(rays, dtype=float)
    return max(v @ primal, 0) / (primal @ primal) * primal, max(-v @ dual, 0) / (dual @ dual) * dual


def _factors(difference: float, product: float) -> tuple[float, float]:
    """Returns the two numbers, not negative, of that difference and product."""
    larger = (abs(difference) + math.sqrt(difference * difference + 4 * product)) / 2
    smaller = product / larger if product else 0.0
    return (smaller, larger) if difference < 0 else (larger, smaller)


def _split_power(v: Vector, alpha: list[float]) -> tuple[Vector, Vector]:
    """The tail is shared so that both parts lie on their boundaries (Hien, Math. Methods Oper. Res. 82, 2015)."""
    head, tail = v[:len(alpha)].tolist(), v[len(alpha):]
    r = norm(tail)

    def mean(entries: list[float]) -> float:
        return math.prod(math.pow(x, a) for x, a in zip(entries, alpha)) if min(entries) >= 0 else -1

    def heads(kept: float, lost: float) -> list[tuple[float, float]]:
        return [_factors(x, a * kept * r * lost * r) for x, a in zip(head, alpha)]

    def shares(log_odds: float) -> tuple[float, float]:
        return 1 / (1 + math.exp(-log_odds)), 1 / (1 + math.exp(log_odds))

    def is_below(log_odds: float) -> bool:
        kept, lost = shares(log_odds)
        return kept * r < mean([primal for primal, _ in heads(kept, lost)])

    if r < 1e-70:  # the tail is rounding error beside the larger part
        kept, lost = (0.0, 1.0) if max(head) < -min(head) else (1.0, 0.0)
    elif mean(head) >= r:
        kept, lost = 1, 0
    elif mean([-x / a for x, a in zip(head, alpha)]) >= r:
        kept, lost = 0, 1
    else:
        kept, lost = shares(_bisect(-300, 300, is_below))
    primal, dual = np.array(heads(kept, lost)).T
    return np.concatenate((primal, kept * tail)), np.concatenate((dual, -lost * tail))
