# Output feedback: each agent measures only its position and estimates the rest
#
# An observer turns y = Cx into an estimate of the state. The agent broadcasts
# that estimate, and steers and triggers by it. Every estimate starts at 0.
duration: 30

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  feedback: observer
