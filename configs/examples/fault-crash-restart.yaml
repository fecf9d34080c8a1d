# An agent crashes for three seconds, restarts and catches up
#
# While it is down its plant drifts without input. It comes back knowing no
# neighbour and with its weights reset, broadcasts "restart", and each neighbour
# answers with a "reply". The short form is --fault crash:3@5..8.
duration: 30

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: crash
    agents: [3]
    from: 5
    until: 8
