# The paper's example with a threshold that depends on time alone
#
# The hybrid trigger tolerates a larger error while neighbours are far apart.
# This one drops that term, and keeps only mu * exp(-nu * t).
# "tacit compare paper" sets the two side by side.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  trigger: time-only
