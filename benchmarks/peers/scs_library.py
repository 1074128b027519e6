"""Calls SCS 3.2 or 3.3 through libscsdir, with 32-bit integers and LAPACK, which is how SCS builds by default."""

import ctypes
import os
import re

import numpy as np
import numpy.typing as npt

from scs_form import Form, Matrix, Outcome, Settings, Unsupported

INT, FLOAT, POINTER = ctypes.c_int32, ctypes.c_double, ctypes.c_void_p
# Releases differ in the fields after those named below. These stay zero, or keep SCS's defaults.
REST = ctypes.c_char * 1024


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


def load(form: Form) -> tuple[ctypes.CDLL, ScsSettings]:
    """Returns the library and its default settings, if its structs are laid out as above."""
    try:
        library = ctypes.CDLL(os.environ.get("SCS_LIBRARY", "libscsdir.so"))
    except OSError as error:
        raise Unsupported(f"install the Python package scs, or set SCS_LIBRARY to libscsdir's path: {error}") from error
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


class Library:
    def __init__(self, form: Form) -> None:
        self.library, self.settings = load(form)
        m, n = form.a.shape
        hessian = None if form.p is None else ctypes.pointer(view(form.p))
        self.data = ScsData(m, n, ctypes.pointer(view(form.a)), hessian, address(form.b), address(form.c))
        # A struct holds only the address of an array, so the arrays are kept too.
        self.form = form
        self.q, self.s = np.array(form.second_order, dtype=np.int32), np.array(form.semidefinite, dtype=np.int32)
        self.p, self.x, self.y, self.slack = np.array(form.powers, dtype=float), np.zeros(n), np.zeros(m), np.zeros(m)
        self.cone = ScsCone(z=form.zero, l=form.nonnegative, q=address(self.q), qsize=len(self.q),
                            s=address(self.s), ssize=len(self.s), ep=form.exponential, ed=form.dual_exponential,
                            p=address(self.p), psize=len(self.p))
        self.solution = ScsSolution(address(self.x), address(self.y), address(self.slack))

    def solve(self, settings: Settings) -> Outcome:
        for name, value in settings.items():
            setattr(self.settings, name, value)
        info = ScsInfo()
        status = self.library.scs(*map(ctypes.byref, (self.data, self.cone, self.settings, self.solution, info)))
        return Outcome(status, info.status.decode(), info.iter, self.x, self.y)
