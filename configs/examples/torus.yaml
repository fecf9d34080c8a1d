# 1,024 of the paper's agents on a torus, with the very parameters of the six
#
# No agent knows how large the swarm is, and a broadcast costs the same whatever
# its size. Neighbours agree within seconds, but news crosses a torus of 32 by
# 32 slowly: the swarm as a whole is still far apart when this run ends.
# Try --set graph.agents=10000, or --set graph.kind=random for short paths.
duration: 20

model:
  preset: triple-integrator

graph:
  kind: torus
  agents: 1024
