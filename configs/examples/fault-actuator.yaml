# Two agents lose most of their thrust, and the swarm still agrees
#
# The agents do not know: each computes its input as before, and its plant gets
# a share. "converged" speaks of the healthy agents; the consensus error shows
# that the weak ones keep up as well.
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

faults:
  - kind: actuator
    agents: [3, 6]
    effectiveness: 0.3
    from: 2
