"""Solves Riccati equations with SciPy for the tests in design_scipy_test.go.

Reads a JSON list of {"A": rows, "B": rows}. Writes a list of {"P": rows, "K": rows},
with null where SciPy fails or its gain does not stabilize the model.
"""
import json
import sys

import numpy as np
from scipy.linalg import solve_continuous_are

Rows = list[list[float]]


def solve(a: np.ndarray, b: np.ndarray) -> dict[str, Rows] | None:
    try:
        p = solve_continuous_are(a, b, np.eye(len(a)), np.eye(b.shape[1]))
    except (np.linalg.LinAlgError, ValueError):
        return None
    k = -b.T @ p
    if np.linalg.eigvals(a + b @ k).real.max() >= 0:
        return None
    return {"P": p.tolist(), "K": k.tolist()}


json.dump([solve(np.array(m["A"], float), np.array(m["B"], float)) for m in json.load(sys.stdin)], sys.stdout)
