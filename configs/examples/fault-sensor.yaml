# One position sensor is off, and its agent settles that far from the rest
#
# The swarm agrees on what is measured, so the healthy error vanishes and the
# consensus error does not. A bias in the velocity is far worse: it does not fit
# the motion that the model predicts, so the agent broadcasts ever faster.
#   tacit run fault-sensor --set 'faults.0.bias=[0, 0.5, 0]' --set duration=30
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: sensor
    agents: [3]
    bias: [0.5, 0, 0]  # added to the state that the agent measures
    from: 2
