# Eight quadrotors gather from scattered positions into a circle at one height
#
# Each has 12 states and 4 inputs, linearised about hover, and hears only its
# two neighbours. The agents agree on their state less their place in the circle.
duration: 40

model:
  preset: quadrotor

graph:
  kind: ring
  agents: 8

formation:
  shape: circle
  spacing: 2      # metres between neighbours

# A range per state: they start level and at rest, somewhere in a box.
initial:
  uniform:
    - [-3, 3]     # x, y and z in metres
    - [-3, 3]
    - [1, 3]
    - [0, 0]      # their rates
    - [0, 0]
    - [0, 0]
    - [0, 0]      # roll, pitch and yaw in radians
    - [0, 0]
    - [-0.3, 0.3]
    - [0, 0]      # their rates
    - [0, 0]
    - [0, 0]

# Slow adaptation keeps the tilt small, as the linear model requires.
protocol:
  kappa: 0.02
  c0: 0.5
  mu: 0.5
  nu: 0.3
