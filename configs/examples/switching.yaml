# The links change three times while the agents agree
#
# Both ends of a new edge broadcast, with the cause "topology". An edge that is
# removed keeps its weight for when it returns. Every graph here is connected.
duration: 30

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

# Each entry gives all the edges from then on.
switching:
  - at: 2   # a ring
    edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 1]]
  - at: 5   # a star around agent 4
    edges: [[4, 1], [4, 2], [4, 3], [4, 5], [4, 6]]
  - at: 8   # Fig. 1 again
    edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]
