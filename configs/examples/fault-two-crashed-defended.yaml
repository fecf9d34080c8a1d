# Two agents crash for good, and heartbeats let the survivors agree
#
# A live agent is never silent for more than a second, so a longer silence means
# that it is gone. Read the healthy error: the consensus error also counts the
# two dead agents, which drift away.
duration: 40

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

defences:
  heartbeat: 1  # broadcast after this much silence
  timeout: 2.5  # leave out a neighbour that has been silent this long
