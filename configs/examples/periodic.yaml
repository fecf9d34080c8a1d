# The paper's example without events: every agent broadcasts 20 times a second
#
# This is the baseline that event triggering is meant to beat: it takes 2,400
# broadcasts. A longer period is no cure, as the weights can outgrow what it
# keeps stable. With --set protocol.period=0.1 about every other seed diverges.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  trigger: periodic
  period: 50ms
