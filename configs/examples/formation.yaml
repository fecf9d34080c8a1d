# Sixteen robots in the plane fall into a square grid, and move on as one
#
# Each robot is a point mass that talks to those next to it in the grid. The
# formation keeps the mean of their starting velocities.
duration: 30

# The states are x, y and their rates.
model:
  preset: double-integrator
  dims: 2

graph:
  kind: grid
  agents: 16

formation:
  shape: grid     # try circle or line
  spacing: 2

initial:
  uniform: [[-6, 6], [-6, 6], [0, 1], [-0.5, 0.5]]
