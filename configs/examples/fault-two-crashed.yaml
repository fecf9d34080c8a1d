# Two agents crash for good, and the survivors never agree
#
# The survivors cannot tell a dead neighbour from a quiet one. They chase two
# stale estimates that drift apart, and the weights and the traffic run away:
# sooner or later, depending on the seed, the run ends in an event storm.
# fault-two-crashed-defended has the cure.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: crash
    agents: [2, 4]
    from: 1
