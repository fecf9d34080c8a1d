# 1,024 of the paper's agents on a torus, with the very parameters of the six
#
# No agent knows how large the swarm is, and a broadcast involves four
# neighbours whatever its size. But news crosses a torus of 32 by 32 slowly, so
# the swarm has not agreed when this run ends. With --set graph.kind=random the
# paths are short and it gets far closer. Try --set graph.agents=10000 too.
duration: 20

model:
  preset: triple-integrator

graph:
  kind: torus
  agents: 1024
