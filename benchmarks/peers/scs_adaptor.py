"""Runs SCS 3.2 or 3.3 as the method `external`, through its shared library.

It is a server, as docs/extending.md describes, and restates the problem for SCS while it reads it.

The library is libscsdir, with 32-bit integers and LAPACK, which is how SCS builds by default. The variable SCS_LIBRARY
gives its path if the system does not find it. SCS keeps its default settings, but for the tolerances and its own cap on
iterations.
"""

import ctypes
import json
import os
import re
import sys
from typing import TypedDict

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # before any BLAS is loaded

import numpy as np  # noqa: E402
import numpy.typing as npt  # noqa: E402

from scs_form import Form, Matrix, Unsupported  # noqa: E402

INT, FLOAT, POINTER = ctypes.c_int32, ctypes.c_double, ctypes.c_void_p
# Releases differ in the fields after those named below. These stay zero, or keep SCS's defaults.
REST = ctypes.c_char * 1024
SOLVED, UNBOUNDED, INFEASIBLE = 1, -1, -2


class ScsMatrix(ctypes.Structure):
    _fields_ = [("x", POINTER), ("i", POINTER), ("p", POINTER), ("m", INT), ("n", INT)]


class ScsData(ctypes.Structure):
    _fields_ = [("m", INT), ("n", INT), ("A", ctypes.POINTER(ScsMatrix)), ("P", ctypes.POINTER(ScsMatrix)),
                ("b", POINTER), ("c", POINTER)]


class ScsCone(ctypes.Structure):
    _fields_ = [("z", INT), ("l", INT), ("bu", POINTER), ("bl", POINTER), ("bsize", INT),
                ("q", POINTER), ("qsize", INT), ("s", POINTER), ("ssize", INT), ("cs", POINTER), ("cssize", INT),
                ("ep", INT), ("ed", INT), ("p", POINTER), ("psize", INT), ("rest", REST)]


class ScsSettings(ctypes.Structure):
    # The integer that 3.3 adds after adaptive_scale lies in the padding before rho_x.
    _fields_ = [("normalize", INT), ("scale", FLOAT), ("adaptive_scale", INT), ("rho_x", FLOAT), ("max_iters", INT),
                ("eps_abs", FLOAT), ("eps_rel", FLOAT), ("eps_infeas", FLOAT), ("alpha", FLOAT),
                ("time_limit_secs", FLOAT), ("verbose", INT), ("rest", REST)]


class ScsSolution(ctypes.Structure):
    _fields_ = [("x", POINTER), ("y", POINTER), ("s", POINTER)]


class ScsInfo(ctypes.Structure):
    _fields_ = [("iter", INT), ("status", ctypes.c_char * 128), ("rest", REST)]


Answer = TypedDict("Answer", {"x": list[float], "lambda": list[float], "ray": list[float], "status": str, "reason": str,
                              "iterations": int}, total=False)


def load(form: Form) -> tuple[ctypes.CDLL, ScsSettings]:
    """Returns the library and its default settings, if its structs are laid out as above."""
    try:
        library = ctypes.CDLL(os.environ.get("SCS_LIBRARY", "libscsdir.so"))
    except OSError as error:
        raise Unsupported(f"set SCS_LIBRARY to the path of SCS's libscsdir: {error}") from error
    library.scs_version.restype = ctypes.c_char_p
    version = library.scs_version().decode()
    release = [int(number) for number in re.findall(r"\d+", version)]
    if not [3, 2] <= release < [3, 4]:
        raise Unsupported(f"the adaptor is written for SCS 3.2 and 3.3, not {version}")
    if release < [3, 2, 8] and (form.exponential or form.dual_exponential or form.powers):  # ScsCone had no cs
        raise Unsupported(f"exponential and power cones need SCS 3.2.8 or later, not {version}")
    settings = ScsSettings()
    library.scs_set_default_settings(ctypes.byref(settings))
    if (settings.max_iters, settings.eps_abs, settings.eps_rel, settings.eps_infeas) != (100000, 1e-4, 1e-4, 1e-7):
        raise Unsupported(f"this SCS {version} has its settings in other places; is it built with DLONG or SFLOAT?")
    return library, settings


def address(array: npt.NDArray[np.generic]) -> int:
    return int(array.ctypes.data)


def view(a: Matrix) -> ScsMatrix:
    return ScsMatrix(address(a.data), address(a.indices), address(a.indptr), *a.shape)


class Call:
    """One call of SCS. All but the call itself is done before it or after it, and is not timed."""

    def __init__(self, form: Form) -> None:
        self.form, self.info, self.status = form, ScsInfo(), 0
        self.library, self.settings = load(form)
        m, n = form.a.shape
        hessian = None if form.p is None else ctypes.pointer(view(form.p))
        self.data = ScsData(m, n, ctypes.pointer(view(form.a)), hessian, address(form.b), address(form.c))
        # A struct holds only the address of an array, so the arrays are kept too.
        self.q, self.s = np.array(form.second_order, dtype=np.int32), np.array(form.semidefinite, dtype=np.int32)
        self.p, self.x, self.y, self.slack = np.array(form.powers, dtype=float), np.zeros(n), np.zeros(m), np.zeros(m)
        self.cone = ScsCone(z=form.zero, l=form.nonnegative, q=address(self.q), qsize=len(self.q),
                            s=address(self.s), ssize=len(self.s), ep=form.exponential, ed=form.dual_exponential,
                            p=address(self.p), psize=len(self.p))
        self.solution = ScsSolution(address(self.x), address(self.y), address(self.slack))

    def solve(self, tolerance: float, max_iterations: int) -> None:
        settings = self.settings
        settings.eps_abs = settings.eps_rel = tolerance
        settings.eps_infeas = min(settings.eps_infeas, tolerance / 100)  # so that a certificate tightens too
        settings.max_iters, settings.verbose = min(max_iterations or 2**31, 2**31 - 1), 0
        self.status = self.library.scs(*map(ctypes.byref, (self.data, self.cone, settings, self.solution, self.info)))

    def answer(self) -> Answer:
        x, y = np.nan_to_num(self.x), np.nan_to_num(self.y)  # a certificate comes with NaN for the other vector
        answer: Answer = {
            "x": np.clip(x, self.form.lower, self.form.upper).tolist(), "lambda": self.form.multipliers(y).tolist(),
            "iterations": self.info.iter,
        }
        if self.status == INFEASIBLE:
            answer["status"], answer["ray"] = "infeasible", answer["lambda"]
        elif self.status == UNBOUNDED:
            answer["status"], answer["ray"] = "unbounded", x.tolist()
        elif self.status != SOLVED:
            if self.info.iter < self.settings.max_iters:
                sys.exit(f"SCS ended with the status {self.info.status.decode()!r}")
            answer["status"] = "iteration_limit"
        return answer


def read(path: str) -> Call | Answer:
    try:
        with open(path) as source:
            return Call(Form(json.load(source)))
    except Unsupported as reason:
        return {"status": "unsupported", "reason": str(reason)}


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        if request["step"] == "read":
            call = read(request["problem"])
        elif request["step"] == "write":
            with open(request["solution"], "w") as target:
                json.dump(call.answer() if isinstance(call, Call) else call, target)
        elif isinstance(call, Call):
            call.solve(request["tolerance"], request["max_iterations"])
        print("ialbench done", request["step"], flush=True)


if __name__ == "__main__":
    main()
