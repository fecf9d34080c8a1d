# Leakage: the weights fall back once the agents are close, and some error remains
#
# With rho above 0 a weight leaks away unless a disagreement feeds it. The
# weights then stay bounded whatever happens, but the paper promises only that
# the error ends in a residual set. Compare with --set protocol.rho=0.
duration: 60

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  rho: 0.1
