"""Write small problems with SciPy in each layout of the public test sets, and with several faults."""
import numpy as np
from scipy.io import savemat

lp = {"A": [[1.0, 1]], "b": 3, "c": [1.0, 2], "lo": [0, -1e20], "hi": [2, np.inf]}
qp = {"P": [[2.0, 1], [1, 2]], "q": [-3.0, -3], "A": [[1.0, 1], [1, 0]], "l": [-9.999999999999e19, 0], "u": [1, 1e30]}
opti = {"Q": qp["P"], "c": qp["q"], "A": [[1.0, 1]], "rl": -np.inf, "ru": 1, "lb": [0, -np.inf], "ub": []}

for name, variables in {
    "loose": lp,
    "struct": {"Problem": lp | {"name": "two", "id": 7, "z0": 0}},
    "z0": lp | {"z0": -7},
    "extra": {"Problem": lp | {"ints": [1]}},
    "crossed": lp | {"lo": [3, 0]},
    "qp": qp,
    "triangle": qp | {"P": np.triu(qp["P"])},
    "no-rows": qp | {"A": [], "l": [], "u": []},
    "opti": opti,
    "skew": qp | {"P": [[2.0, 1], [0.5, 2]]},
    "concave": qp | {"P": -np.eye(2)},
    "wrong-n": qp | {"n": 3},
    "short": lp | {"hi": [2]},
    "no-b": lp | {"b": []},
    "no-hi": {key: lp[key] for key in ("A", "b", "c", "lo")},
    "no-u": {key: qp[key] for key in ("P", "q", "A", "l")},
    "nan": lp | {"lo": [0, np.nan]},
    "linprog": {"A": lp["A"], "b": 3, "c": lp["c"], "lb": [0, 0]},
    "large": {"A": lp["A"], "b": 3, "c": lp["c"], "K": {"s": 2001}},
}.items():
    savemat(name + ".mat", variables)
