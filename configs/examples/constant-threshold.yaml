# A threshold that never decays: the agents come close, and no closer
#
# With nu: 0 the threshold's time term stays at mu, and the error levels off at
# a size that mu sets. The agents keep talking to hold it there.
# Compare with --set protocol.nu=0.5, and with --set protocol.mu=2.
duration: 40

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  mu: 0.1
  nu: 0
