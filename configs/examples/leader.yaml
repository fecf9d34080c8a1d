# Five followers track a leader that broadcasts once and then stays silent
#
# The leader has no input and hears nobody, so its neighbours can carry its one
# packet forward exactly. The error is measured from the leader, not the mean.
duration: 30

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

leader: 1
