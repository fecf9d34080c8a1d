#!/usr/bin/env python3
"""Writes the benchmark workload: the paper's agents and parameters on a SIDE x SIDE torus.

    workload.py SIDE DURATION STEM

STEM.yaml is the scenario; STEM.txt is the same problem for monolith.c.
"""
import json
import random
import sys

side: int = int(sys.argv[1])
duration: float = float(sys.argv[2])
stem: str = sys.argv[3]
rng = random.Random(side)
states: list[list[float]] = [[round(rng.uniform(-2, 2), 6) for _ in range(3)] for _ in range(side * side)]
edges: list[list[int]] = [
    [r * side + c + 1, (r + dr) % side * side + (c + dc) % side + 1]
    for r in range(side) for c in range(side) for dr, dc in ((0, 1), (1, 0))]
with open(stem + ".yaml", "w") as out:
    json.dump({"duration": duration,
               "model": {"A": [[0, 1, 0], [0, 0, 1], [0, 0, 0]], "B": [[0], [0], [1]]},
               "graph": {"agents": len(states), "edges": edges},
               "initial": {"states": states}}, out)
with open(stem + ".txt", "w") as out:
    print(len(states), len(edges), duration, file=out)
    for row in edges + states:
        print(*row, file=out)
