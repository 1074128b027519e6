"""Prints the optimum of an application, by SciPy or NumPy alone: optima.py FAMILY FILE [NUMBER...]."""
import json
import sys

import numpy as np
from scipy.optimize import linprog, minimize
from scipy.special import expit

OPTIONS = {"ftol": 1e-12, "maxiter": 5000}


def neyman_pearson(path: str, level: float, radius: float, standardise: float) -> float:
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    a, labels = table[:, :-1], table[:, -1]
    if standardise:
        a = np.c_[(a - a.mean(0)) / a.std(0), np.ones(len(a))]
    unit = np.sqrt((a * a).mean(0))  # SLSQP works on unit·x, which is far better conditioned
    plus, minus = (a / unit)[labels == labels.max()], (a / unit)[labels == labels.min()]
    result = minimize(
        lambda z: np.logaddexp(0, -plus @ z).mean(), np.zeros(a.shape[1]), method="SLSQP", options=OPTIONS,
        jac=lambda z: -plus.T @ expit(-plus @ z) / len(plus),
        constraints=[
            {"type": "ineq", "fun": lambda z: level - np.logaddexp(0, minus @ z).mean(),
             "jac": lambda z: -minus.T @ expit(minus @ z) / len(minus)},
            {"type": "ineq", "fun": lambda z: 1 - (z / unit) @ (z / unit) / radius**2,
             "jac": lambda z: -2 * z / (unit * radius)**2},
        ])
    assert result.success, result.message
    return float(result.fun)


def portfolio(path: str, risk: float) -> float:
    returns = np.loadtxt(path, delimiter=",")
    n, sigma = returns.shape[1], returns.mean(1).std(ddof=1)
    mean, covariance = returns.mean(0) / sigma, np.cov(returns.T) / sigma**2
    result = minimize(
        lambda x: -mean @ x, np.ones(n) / n, method="SLSQP", options=OPTIONS, bounds=[(0, 1)] * n,
        constraints=[{"type": "eq", "fun": lambda x: x.sum() - 1},
                     {"type": "ineq", "fun": lambda x: risk**2 - x @ covariance @ x}])
    assert result.success, result.message
    return float(result.fun)


def transport(path: str) -> float:
    table = np.loadtxt(path, delimiter=",")
    points, masses, n = table[:, :-2], table[:, -2:] / table[:, -2:].sum(0), len(table)
    cost = ((points[:, None] - points[None]) ** 2).sum(2)
    sums = np.r_[np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))]
    return float(linprog(cost.ravel(), A_eq=sums, b_eq=masses.T.ravel()).fun)


def completion(path: str, rows: float, radius: float) -> float:
    """Runs ADMM on X = Z, with X ≥ 0 and Z in the ball. The file has the observed entries, and 0 for the others."""
    with open(path) as file:
        m = np.array(json.load(file)).reshape(int(rows), -1)
    mask, z, u = m != 0, np.zeros_like(m), np.zeros_like(m)
    for _ in range(3000):
        x = np.maximum((m + z - u) / (mask + 1), 0)
        left, sigma, right = np.linalg.svd(x + u, full_matrices=False)
        level = max(0, ((sigma.cumsum() - radius) / np.arange(1, len(sigma) + 1)).max())
        z = left * np.maximum(sigma - level, 0) @ right
        u += x - z
    return float(((mask * z - m) ** 2).sum() / 2)


if __name__ == "__main__":
    print(globals()[sys.argv[1]](sys.argv[2], *map(float, sys.argv[3:])))
