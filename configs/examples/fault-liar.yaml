# One agent misreports its position, and the honest ones never agree
#
# It steers by its true state while its neighbours steer by the false one, so no
# state suits them all. No defence helps: its packets arrive on time.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: lie
    agents: [3]
    offset: [1, 0, 0]  # added to the state in each of its packets
    from: 2
