"""An external solver: the method of multipliers, with SciPy's L-BFGS-B inside.

Usage: solver.py PROBLEM.json SOLUTION.json EPSILON
"""

import json
import sys

import numpy as np
from scipy import optimize, sparse


def solve(problem, epsilon):
    extras = {"Q", "features", "l1_weight", "row_Q", "domain", "loss_constraint"} & problem.keys()
    if extras or any(cone["type"] != "zero" for cone in problem["cones"]):
        return {"status": "unsupported", "reason": "linear programs with equalities only"}

    entries, shape = problem["A"], (problem["m"], problem["n"])
    a = sparse.csr_matrix((entries["value"], (entries["row"], entries["column"])), shape=shape)
    b, c = np.array(problem["b"]), np.array(problem["c"])
    lower = np.array([-np.inf if v is None else v for v in problem["lower"]])
    upper = np.array([np.inf if v is None else v for v in problem["upper"]])

    def lagrangian(x):
        violation = a @ x - b
        shifted = multiplier + rho * violation
        return c @ x + (multiplier + shifted) @ violation / 2, c + a.T @ shifted

    x, multiplier, rho = np.clip(np.zeros(len(c)), lower, upper), np.zeros(len(b)), 1.0
    iterations = passes = 0
    for _ in range(200):
        inner = optimize.minimize(
            lagrangian, x, jac=True, method="L-BFGS-B", bounds=optimize.Bounds(lower, upper),
            options={"ftol": 0, "gtol": epsilon / np.sqrt(len(c)) / 10},
        )
        x, iterations, passes = inner.x, iterations + inner.nit, passes + inner.nfev + 1
        violation = a @ x - b
        multiplier = multiplier + rho * violation
        gradient = c + a.T @ multiplier
        absorbed = (x == lower) & (gradient > 0) | (x == upper) & (gradient < 0)
        if max(np.linalg.norm(violation), np.linalg.norm(gradient[~absorbed])) <= epsilon:
            break
        rho = min(2 * rho, 100.0)
    return {"x": x.tolist(), "lambda": multiplier.tolist(), "iterations": iterations, "matrix_passes": passes}


with open(sys.argv[1]) as source, open(sys.argv[2], "w") as target:
    json.dump(solve(json.load(source), float(sys.argv[3])), target)
