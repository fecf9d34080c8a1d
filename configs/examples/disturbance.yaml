# A vibration, a steady push and noise: the error and the weights stay bounded
#
# Disturbed agents never agree exactly. Without leakage their weights could only
# grow, and a decaying threshold would have them talk far more for no better
# agreement: try --set protocol.nu=0.5. Hence rho above 0, and nu: 0.
duration: 60

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  rho: 0.02
  mu: 0.1
  nu: 0

# An amplitude has an entry per state, and is added to that state's derivative.
disturbances:
  - {kind: sine, agents: [2, 5], amplitude: [0, 0, 0.5], omega: 3}
  - {kind: constant, agents: [3], amplitude: [0, 0, 0.1]}
  - {kind: noise, agents: all, amplitude: [0, 0, 0.2], hold: 100ms}
