"""Prints the seconds of SciPy's whole eigendecomposition of a matrix, by its fastest driver.

Arguments: the order and the repetitions. The matrix comes on standard input, as little-endian doubles.
"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy import linalg


def seconds(a: np.ndarray, driver: str, repetitions: int) -> float:
    linalg.eigh(a, driver=driver)  # a warm-up
    began = time.perf_counter()
    for _ in range(repetitions):
        linalg.eigh(a, driver=driver, check_finite=False)
    return (time.perf_counter() - began) / repetitions


def main() -> None:
    libraries = Path("/proc/self/maps")
    if libraries.exists() and "openblas" not in libraries.read_text():
        sys.exit("this SciPy does not use OpenBLAS")
    order, repetitions = int(sys.argv[1]), int(sys.argv[2])
    a = np.asfortranarray(np.frombuffer(sys.stdin.buffer.read(), "<f8").reshape(order, order))
    print(min(seconds(a, driver, repetitions) for driver in ("evd", "evr")))


if __name__ == "__main__":
    main()
