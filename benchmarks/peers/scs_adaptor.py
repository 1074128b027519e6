"""Runs SCS 3.2 or 3.3 as the method `external`, through its shared library.

It is a server, as docs/external-solvers.md describes, and restates the problem for SCS while it reads it.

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

from scs_form import Form, Matrix, Unsupported, Vector  # noqa: E402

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


Answer = TypedDict("Answer", {"x": Vector, "lambda": Vector, "ray": Vector, "status": str, "reason": str,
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


def solve(library: ctypes.CDLL, settings: ScsSettings, form: Form, tolerance: float, max_iterations: int) -> Answer:
    settings.eps_abs = settings.eps_rel = tolerance
    settings.eps_infeas = min(settings.eps_infeas, tolerance / 100)  # so that a certificate tightens too
    settings.max_iters, settings.verbose = min(max_iterations or 2**31, 2**31 - 1), 0

    m, n = form.a.shape
    hessian = None if form.p is None else ctypes.pointer(view(form.p))
    data = ScsData(m, n, ctypes.pointer(view(form.a)), hessian, address(form.b), address(form.c))
    q, s = np.array(form.second_order, dtype=np.int32), np.array(form.semidefinite, dtype=np.int32)
    p = np.array(form.powers, dtype=float)
    cone = ScsCone(z=form.zero, l=form.nonnegative, q=address(q), qsize=len(q), s=address(s), ssize=len(s),
                   ep=form.exponential, ed=form.dual_exponential, p=address(p), psize=len(p))
    x, y, slack = np.zeros(n), np.zeros(m), np.zeros(m)
    solution = ScsSolution(address(x), address(y), address(slack))

    info = ScsInfo()
    status = library.scs(*map(ctypes.byref, (data, cone, settings, solution, info)))
    answer: Answer = {"iterations": info.iter}

    x, y = np.nan_to_num(x), np.nan_to_num(y)  # a certificate comes with NaN for the other vector
    answer["x"], answer["lambda"] = np.clip(x, form.lower, form.upper), form.multipliers(y)
    if status == INFEASIBLE:
        answer["status"], answer["ray"] = "infeasible", answer["lambda"]
    elif status == UNBOUNDED:
        answer["status"], answer["ray"] = "unbounded", x
    elif status != SOLVED:
        if info.iter < settings.max_iters:
            sys.exit(f"SCS ended with the status {info.status.decode()!r}")
        answer["status"] = "iteration_limit"
    return answer


def main() -> None:
    form: Form | None = None
    answer: Answer = {}
    for line in sys.stdin:
        request = json.loads(line)
        try:
            if request["step"] == "read":
                form = None
                with open(request["problem"]) as source:
                    read = Form(json.load(source))
                (library, settings), form = load(read), read
            elif request["step"] == "write":
                with open(request["solution"], "w") as target:
                    json.dump(answer, target, default=np.ndarray.tolist)
            elif form is not None:
                answer = solve(library, settings, form, request["tolerance"], request["max_iterations"])
        except Unsupported as reason:
            answer = {"status": "unsupported", "reason": str(reason)}
        print("ialbench done", request["step"], flush=True)


if __name__ == "__main__":
    main()
