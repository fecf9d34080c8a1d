# Packets arrive late, out of order and sometimes twice
#
# A packet carries its send time, so the receiver carries it forward by its age,
# and ignores one that is older than what it holds. To find the longest delay:
#   tacit sweep paper --limit network.delay=0..0.4
duration: 20

model:
  preset: triple-integrator

# Fig. 1 of the paper.
graph:
  agents: 6
  edges: [[1, 2], [1, 3], [1, 4], [1, 6], [2, 3], [3, 5], [4, 6], [5, 6]]

network:
  delay: 50ms
  jitter: 100ms   # each packet takes a uniform extra, up to this
  duplicate: 0.1
  links:          # one link is slower than the rest
    - edge: [3, 5]
      delay: 150ms
