# A threshold that never decays: few broadcasts, and a small error that remains
#
# With nu: 0 the threshold's time term stays at mu. The agents stop refining
# their agreement at a level that mu sets, and from then on rarely talk.
# Compare with --set protocol.nu=0.5.
duration: 40

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

protocol:
  mu: 0.1
  nu: 0
