# Followers that measure only their position track a leader
#
# The leader broadcasts once, and what it sends is its observer's estimate. So
# that estimate must start at the leader's true state, as it does below, or
# the followers track a wrong one. Otherwise add defences: {heartbeat: 1}.
duration: 30

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

leader: 1

protocol:
  feedback: observer

initial:
  states:
    - [1, 0.5, 0]       # the leader cruises at 0.5
    - [-1.5, 1, 0.5]
    - [2, -1, -0.5]
    - [0, 1.5, -1]
    - [-2, 0, 1]
    - [0.5, -1.5, 0.5]
  observer:
    - [1, 0.5, 0]       # only the leader knows its own state
    - [0, 0, 0]
    - [0, 0, 0]
    - [0, 0, 0]
    - [0, 0, 0]
    - [0, 0, 0]
