"""A family of linear programs over [0, 1]^n, with a planted optimum.

Usage: make.py PROBLEM.json SEED N
"""

import sys

import numpy as np
from scipy import sparse

import ialbench


def main() -> None:
    path, seed, n = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    m, random = n // 4, np.random.default_rng(seed)
    a = sparse.csr_matrix(random.normal(size=(m, n)) * (random.random((m, n)) < 10 / n) / np.sqrt(10))
    # Half of x lies on its lower bound, where the reduced cost is positive.
    x, multiplier = np.maximum(0, random.uniform(-1, 1, n)), random.normal(size=m)
    reduced_cost = np.where(x == 0, random.uniform(0.1, 1, n), 0)
    problem = ialbench.Problem(
        c=reduced_cost - a.T @ multiplier, A=a, b=a @ x, cones=[{"type": "zero", "rows": m}],
        lower=np.zeros(n), upper=np.ones(n),
    )
    ialbench.write_problem(path, problem, (x, multiplier))


if __name__ == "__main__":
    main()
