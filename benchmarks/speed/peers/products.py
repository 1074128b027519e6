"""Prints the seconds that SciPy takes for y = A x and z = A' y, in its best form.

Arguments: the matrix file that peers.go writes, and the repetitions.
"""

import sys
import time

import numpy as np
from scipy import sparse


def seconds(a, at, repetitions):
    x = np.ones(a.shape[1])
    at @ (a @ x)  # a warm-up
    began = time.perf_counter()
    for _ in range(repetitions):
        at @ (a @ x)
    return (time.perf_counter() - began) / repetitions


with open(sys.argv[1], "rb") as file:
    m, n, entries = np.fromfile(file, "<i4", 3)
    start, index = np.fromfile(file, "<i4", m + 1), np.fromfile(file, "<i4", entries)
    rows = sparse.csr_matrix((np.fromfile(file, "<f8", entries), index, start), shape=(m, n))
columns = rows.tocsc()
forms = [(rows, rows.T), (rows, columns.T), (columns, columns.T)]
print(min(seconds(a, at, int(sys.argv[2])) for a, at in forms))
