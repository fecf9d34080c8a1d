# The paper's example: six triple integrators agree on the graph of its Fig. 1
#
# B. Cheng and Z. Li, "Fully Distributed Event-Triggered Protocols for Linear
# Multi-Agent Networks", IEEE Transactions on Automatic Control,
# DOI 10.1109/TAC.2018.2857723. Its Table I counts 363 broadcasts. The initial
# states are unpublished, so they are drawn at random here: try other seeds.
duration: 20
seed: 1

# Position, velocity and acceleration. The input is the jerk, the output the position.
model:
  preset: triple-integrator

graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

# The paper's parameters, which are also the defaults.
protocol:
  delta: 1    # how much a large weight sharpens the trigger
  mu: 2       # the threshold's time term is mu * exp(-nu * t)
  nu: 0.5
  kappa: 0.2  # how fast the weights adapt
  rho: 0      # no leakage
  c0: 0       # the weights start from nothing

initial:
  uniform: [-2, 2]
