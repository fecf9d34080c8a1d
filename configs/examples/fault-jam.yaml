# A jammer deafens two agents for half of every second
#
# They go on sending, and their neighbours hear them.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: jam
    agents: [1, 5]
    period: 1
    duty: 0.5  # the share of each period, from its start
    from: 0
    until: 10
