#!/usr/bin/python3
"""Reference solution of a scenario: one monolithic ODE in SciPy, written straight from the equations.

    reference.py SCENARIO.yaml [RTOL] > expected.json

It is slow on purpose and shares no method with the product. It reads the explicit,
deterministic subset of the format: matrices, edge lists, initial states, switching,
sine and constant disturbances, fixed delay, link-down and crash.
Needs Debian's python3-scipy and python3-yaml.
"""
import heapq
import json
import sys
from typing import Any

import numpy as np
import yaml
from scipy.integrate import DOP853
from scipy.linalg import expm, solve_continuous_are
from scipy.optimize import brentq

TIE = 1e-11
Array = np.ndarray
Section = dict[str, Any]  # a mapping of the scenario file


class Swarm:
    def __init__(self, sc: Section, rtol: float = 3e-14) -> None:
        self.sc, self.rtol = sc, rtol
        model, p = sc["model"], sc.get("protocol", {})
        self.A, self.B = np.array(model["A"], float), np.array(model["B"], float)
        self.n = n = len(self.A)
        self.P = solve_continuous_are(self.A, self.B, np.eye(n), np.eye(self.B.shape[1]))
        self.K = -self.B.T @ self.P
        self.gamma = self.K.T @ self.K
        self.observer = p.get("feedback", "state") == "observer"
        if self.observer:
            self.C = np.array(model["C"], float)
            self.F = -solve_continuous_are(self.A.T, self.C.T, np.eye(n), np.eye(len(self.C))) @ self.C.T
        defaults = dict(delta=1, mu=2, nu=0.5, kappa=0.2, rho=0, c0=0)
        for key, value in defaults.items():
            setattr(self, key, float(p.get(key, value)))
        self.trigger, self.period = p.get("trigger", "hybrid"), p.get("period")
        self.N = N = sc["graph"]["agents"]
        self.leader = sc.get("leader", 0) - 1
        self.delay = sc.get("network", {}).get("delay", 0)

        # Arc k = (i, j) is what agent i holds about its neighbour j.
        graphs = [sc["graph"]] + sc.get("switching", [])
        self.arcs = sorted(set().union(*(self.arcs_of(g) for g in graphs)))
        self.I, self.J = np.array(self.arcs).T
        self.linked = self.mask(sc["graph"])
        self.heard = np.zeros(len(self.arcs), bool)
        self.alive = np.ones(N, bool)
        to_leader = self.J == self.leader
        self.error_weight = np.where(to_leader, 0.5, 1.0)
        self.gap_weight = np.where(to_leader, 0.75, 0.25) * (self.trigger != "time-only")

        self.cuts = np.cumsum([N * n, N * n, N * n, len(self.arcs) * n])
        self.y = np.zeros(self.cuts[-1] + len(self.arcs))
        x, chi, _, _, c = self.split(self.y)
        x[:], c[:] = sc["initial"]["states"], self.c0
        chi[:] = sc["initial"].get("observer", 0)
        self.t, self.events, self.agenda, self.serial = 0.0, [], [], 0

    def arcs_of(self, graph: Section) -> set[tuple[int, int]]:
        both = {arc for a, b in graph["edges"] for arc in ((a - 1, b - 1), (b - 1, a - 1))}
        return {(i, j) for i, j in both if i != self.leader}

    def mask(self, graph: Section) -> Array:
        arcs = self.arcs_of(graph)
        return np.array([arc in arcs for arc in self.arcs])

    def split(self, y: Array) -> tuple[Array, ...]:
        *states, c = np.split(y, self.cuts)
        return *(s.reshape(-1, self.n) for s in states), c

    def active(self) -> Array:
        return self.linked & self.heard & self.alive[self.I]

    def quad(self, v: Array) -> Array:
        return ((v @ self.gamma) * v).sum(1)

    def disturbance(self, t: float) -> Array:
        w = np.zeros((self.N, self.n))
        for d in self.sc.get("disturbances", []):
            wave = np.sin(d["omega"] * t + d.get("phase", 0)) if d["kind"] == "sine" else 1
            w[np.array(d["agents"]) - 1] += wave * np.array(d["amplitude"], float)
        return w

    def rhs(self, t: float, y: Array) -> Array:
        x, chi, own, held, c = self.split(y)
        a, gap = self.active(), own[self.I] - held
        pull = np.zeros_like(x)
        np.add.at(pull, self.I, (a * c)[:, None] * gap)
        Bu = pull @ self.K.T @ self.B.T
        dchi = chi @ self.A.T + Bu + (chi - x) @ self.C.T @ self.F.T if self.observer else 0 * chi
        parts = (x @ self.A.T + Bu + self.disturbance(t), dchi, own @ self.A.T, held @ self.A.T,
                 self.kappa * a * (self.quad(gap) - self.rho * c))
        return np.concatenate([part.ravel() for part in parts])

    def f(self, t: float, y: Array) -> Array:
        if self.trigger == "periodic":
            return -np.ones(self.N)
        x, chi, own, held, c = self.split(y)
        a = self.active()
        gain = np.bincount(self.I, a * self.error_weight * (1 + self.delta * c), self.N)
        slack = np.bincount(self.I, a * self.gap_weight * self.quad(own[self.I] - held), self.N)
        return gain * self.quad(own - (chi if self.observer else x)) - slack - self.mu * np.exp(-self.nu * t)

    def plan(self, t: float, kind: str, data: object) -> None:
        self.serial += 1
        heapq.heappush(self.agenda, (t, self.serial, kind, data))

    def link_down(self, i: int, j: int) -> bool:
        return any(f["kind"] == "link-down" and f["from"] <= self.t < f.get("until", np.inf)
                   and {i + 1, j + 1} in map(set, f["edges"]) for f in self.sc.get("faults", []))

    def broadcast(self, j: int, cause: str) -> None:
        x, chi, own, _, _ = self.split(self.y)
        own[j] = (chi if self.observer else x)[j]
        self.events.append([self.t, int(j) + 1, cause])
        for k in np.flatnonzero((self.J == j) & self.linked):
            if not self.link_down(self.I[k], j):
                self.plan(self.t + self.delay, "packet", (k, self.t, own[j].copy(), cause))

    def apply_agenda(self, senders: dict[int, str]) -> None:
        """Applies all that is due now and adds the agents that must broadcast to senders."""
        _, chi, _, held, c = self.split(self.y)
        while self.agenda and self.agenda[0][0] <= self.t + TIE:
            _, _, kind, data = heapq.heappop(self.agenda)
            if kind == "packet":
                k, sent, state, cause = data
                if self.alive[self.I[k]] and self.linked[k]:
                    held[k], self.heard[k] = expm(self.A * (self.t - sent)) @ state, True
                    if cause == "restart":
                        senders.setdefault(self.I[k], "reply")
            elif kind == "switch":
                linked = self.mask(data)
                for k in np.flatnonzero(linked & ~self.linked):
                    senders.update({self.I[k]: "topology", self.J[k]: "topology"})
                self.linked = linked
                self.heard &= linked
            elif kind == "crash":
                self.alive[data] = False
            elif kind == "restart":
                self.alive[data], self.heard[self.I == data] = True, False
                c[self.I == data], chi[data], senders[data] = self.c0, 0, "restart"
            elif kind == "tick":
                senders.update({i: "periodic" for i in range(self.N) if i != self.leader})

    def settle(self, senders: dict[int, str]) -> None:
        """Runs the rounds of one instant until nobody has to broadcast."""
        while True:
            self.apply_agenda(senders)
            for i in np.flatnonzero(self.f(self.t, self.y) >= 0):
                senders.setdefault(i, "trigger")
            senders = {i: cause for i, cause in senders.items() if self.alive[i]}
            if not senders:
                return
            for i in sorted(senders):
                self.broadcast(i, senders[i])
            senders = {}

    def flow(self, until: float) -> dict[int, str]:
        """Integrates to the first crossing or to until; returns the agents that crossed."""
        solver = DOP853(self.rhs, self.t, self.y, until, rtol=self.rtol, atol=self.rtol / 10, max_step=0.02)
        while solver.status == "running":
            solver.step()
            path = solver.dense_output()
            grid = np.linspace(solver.t_old, solver.t, 6)
            for lo, hi in zip(grid, grid[1:]):
                crossed = np.flatnonzero(self.f(hi, path(hi)) >= 0)
                if len(crossed):
                    roots = {i: brentq(lambda t: self.f(t, path(t))[i], lo, hi, xtol=1e-15) for i in crossed}
                    self.t = min(roots.values())
                    self.y = path(self.t)
                    return {i: "trigger" for i, t in roots.items() if t <= self.t + TIE}
        self.t, self.y = until, solver.y
        return {}

    def run(self) -> Section:
        end = self.sc["duration"]
        for graph in self.sc.get("switching", []):
            self.plan(graph["at"], "switch", graph)
        for fault in self.sc.get("faults", []):
            for agent in fault["agents"] if fault["kind"] == "crash" else []:
                self.plan(fault["from"], "crash", agent - 1)
                if "until" in fault:
                    self.plan(fault["until"], "restart", agent - 1)
        if self.trigger == "periodic":
            for k in range(1, int(end / self.period) + 1):
                self.plan(k * self.period, "tick", None)
        senders = {i: "start" for i in range(self.N)}
        while self.t < end - TIE:
            self.settle(senders)
            senders = self.flow(min(end, self.agenda[0][0]) if self.agenda else end)
        x, _, _, _, c = self.split(self.y)
        centre = x[self.leader] if self.leader >= 0 else x.mean(0)
        return {"K": self.K.tolist(), "events": self.events, "final_states": x.tolist(),
                "final_weights": [[i + 1, j + 1, w] for (i, j), w in zip(self.arcs, c)],
                "consensus_error": float(np.linalg.norm(x - centre))}


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(json.dumps(Swarm(yaml.safe_load(file), *map(float, sys.argv[2:])).run()))
