"""The method of multipliers with a fixed penalty, and projected accelerated gradient steps inside.

Usage: solver.py PROBLEM.json SOLUTION.json EPSILON MAX_ITERATIONS RHO
"""

import sys

import numpy as np

import ialbench
from ialbench import Problem, Vector


def stationarity(p: Problem, x: Vector, gradient: Vector) -> float:
    absorbed = (x == p.lower) & (gradient > 0) | (x == p.upper) & (gradient < 0)
    return float(np.linalg.norm(gradient[~absorbed]))


def solve(p: Problem, solution: str, epsilon: float, limit: float, rho: float) -> None:
    if p.Q is not None or p.l1_weight or any(cone["type"] != "zero" for cone in p.cones):
        raise ialbench.Unsupported("linear programs with equalities only")
    run = ialbench.Run()
    transposed, sizes = p.A.T.tocsr(), abs(p.A)
    step = 1 / (rho * sizes.sum(axis=0).max() * sizes.sum(axis=1).max())  # since |A|^2 <= |A|_1 |A|_inf
    x, multiplier = np.clip(np.zeros(len(p.c)), p.lower, p.upper), np.zeros(len(p.b))
    while run.iterations < limit:
        previous = x
        for k in range(int(min(500, limit - run.iterations))):
            y = x + k / (k + 3) * (x - previous)
            gradient = p.c + transposed @ (multiplier + rho * (p.A @ y - p.b))
            previous, x = x, np.clip(y - step * gradient, p.lower, p.upper)
            run.iterations += 1
            run.matrix_passes += 1
        violation = p.A @ x - p.b
        multiplier = multiplier + rho * violation
        primal, dual = float(np.linalg.norm(violation)), stationarity(p, x, p.c + transposed @ multiplier)
        run.matrix_passes += 1
        run.trace(primal, dual, p.objective(x))
        if max(primal, dual) <= epsilon:
            run.write_answer(solution, x, multiplier)
            return
    run.write_answer(solution, x, multiplier, "iteration_limit")


def main() -> None:
    problem, solution, epsilon, limit, rho = sys.argv[1:]
    try:
        solve(ialbench.read_problem(problem), solution, float(epsilon), int(limit) or np.inf, float(rho))
    except ialbench.Unsupported as reason:
        ialbench.write_unsupported(solution, reason)


if __name__ == "__main__":
    main()
