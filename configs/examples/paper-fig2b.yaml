# The paper's example on the graph of its Fig. 2b, without the edges 1-4 and 3-5
#
# Nothing but the graph differs from the example "paper": the agents need no
# retuning, as they know nothing of it. Table I counts 286 broadcasts.
duration: 20

model:
  preset: triple-integrator

graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 6], [2, 3], [4, 6], [5, 6]]
