"""Calls every oracle on each problem in a folder, and writes the problem back. See helpers_test.go."""

import glob
import json
import sys

import numpy as np

import ialbench

for path in glob.glob(sys.argv[1] + "/*.problem"):
    data = ialbench.read_problem(path)
    ialbench.write_problem(path + ".json", data)
    with open(path + ".points") as file:
        points = json.load(file)
    answers = []
    for point in points:
        p = ialbench.Oracles(data)
        v, w = np.array(point["v"]), np.array(point["w"])
        x, multiplier = p.prox(v, 0.3), p.project(w)
        pairs = [(x, multiplier, "absolute"), (x, multiplier, "relative"), (v, w, "absolute")]
        residuals = [r for pair in pairs for r in p.residuals(*pair)]
        answer = {
            "prox": x, "project": multiplier, "f": [p.f(x)], "g": p.g(x), "gradient": p.gradient(x),
            "product": p.jacobian_product(x, w), "residuals": np.minimum(residuals, 1e300),
        }
        answers.append({**answer, "counts": list(p.counts.values())})
    with open(path + ".answers", "w") as file:
        json.dump(answers, file, default=np.ndarray.tolist)
