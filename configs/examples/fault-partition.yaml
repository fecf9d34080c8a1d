# The swarm is cut in two for four seconds, and comes together again
#
# Nobody is told. Each half steers by its last news of the other until packets
# get through again.
duration: 30

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: partition
    groups: [[1, 2, 3], [4, 5, 6]]  # the edges 1-4, 1-6 and 3-5 go down
    from: 2
    until: 6
