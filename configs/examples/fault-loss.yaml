# Three packets in ten are lost, and nobody is told
#
# A neighbour that misses a packet goes on with the one before, so the two ends
# of an edge see different gaps and their weights part ways. The swarm still
# agrees, later and with more broadcasts. Compare fault-retransmit, or try:
#   tacit sweep fault-loss --vary network.loss=0..0.9:0.1
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

network:
  loss: 0.3  # the chance for each packet, on each link
