# Links lose their packets in bursts
#
# Each direction of a link is good or bad, and a bad one loses everything
# (Gilbert-Elliott). Here a fifth of the packets is lost, enter / (enter + exit),
# in bursts of 1 / exit = 5 on average. That hurts more than the same share
# lost one at a time.
duration: 40

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

network:
  burst:
    enter: 0.05  # the chance, at each packet, that a good link turns bad
    exit: 0.2    # and that a bad one turns good
