# One link dies unnoticed, and a timeout takes it out of the control law
#
# The graph stays connected, yet the bare protocol fails: both ends steer by a
# stale estimate of the other for ever. To see its traffic run away:
#   tacit run fault-link-down --set defences={} --set duration=30
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: link-down
    edges: [[1, 3]]
    from: 1

defences:
  heartbeat: 1  # broadcast after this much silence
  timeout: 2.5  # leave out a neighbour that has been silent this long
