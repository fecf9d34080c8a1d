# The paper's example without events: every agent broadcasts ten times a second
#
# This is the baseline that event triggering is meant to beat. It takes 1,200
# broadcasts, and at longer periods the swarm becomes unstable.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  trigger: periodic
  period: 100ms
