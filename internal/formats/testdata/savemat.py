"""Write the problem of sedumi.m with SciPy, in several forms and with several faults."""
import numpy as np
from scipy.io import savemat
from scipy.sparse import csc_matrix

A = csc_matrix(([1.0, -1, 1, 1, 1, 1, 1], ([0, 0, 1, 2, 3, 4, 5], [0, 1, 3, 4, 6, 7, 9])), shape=(6, 12))
b = np.array([-2.0, 3, 4, 1, 2, 1])
c = np.array([1.0, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1])
K = {"s": [2], "r": [3], "q": [3, 0], "l": 1, "f": 1}
problem = {"A": A, "b": b, "c": c, "K": K}

savemat("dense.mat", problem | {"A": A.toarray()}, oned_as="column")
savemat("sparse.mat", problem | {"b": csc_matrix(b), "c": csc_matrix(c.astype(bool))}, do_compression=True)
savemat("transposed.mat", problem | {"A": A.T}, long_field_names=True)
savemat("narrow.mat", problem | {"A": A.toarray().astype(np.float32), "b": b.astype(np.int16), "c": c.astype(bool)})

savemat("complex.mat", problem | {"c": c * 1j})
savemat("short.mat", problem | {"b": b[1:]})
savemat("nan.mat", problem | {"b": b * np.nan})
savemat("other-cone.mat", problem | {"K": {"l": 3}})
savemat("no-cost.mat", {"A": A, "b": b})
savemat("four.mat", {"A": A, "b": b, "c": c}, format="4")
