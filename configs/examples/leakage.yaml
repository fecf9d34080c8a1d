# Leakage: the weights fall back once the agents are close, and some error remains
#
# With rho above 0 a weight leaks away unless a disagreement feeds it. Here the
# agents agree, the weights fade, and the agents drift apart again until the two
# effects balance: the paper's residual set. Compare with --set protocol.rho=0.
duration: 100

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  rho: 0.5
