# Seven packets in ten are lost, and each is resent until it is acknowledged
#
# The swarm agrees almost as fast as on a perfect network, and pays in resends
# and acknowledgements. To see it without the defence:
#   tacit run fault-retransmit --set defences={}
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

network:
  loss: 0.7  # acknowledgements are lost too

defences:
  retransmit:
    after: 50ms  # wait this long for the acknowledgement
    tries: 5     # then resend, at most this often
