# Four spacecraft line up along the orbit of a chief that never fires a thruster
#
# The model is Clohessy-Wiltshire, with a radian of the orbit as the unit of
# time: the run lasts about six orbits. Only along the track can a spacecraft
# hold an offset without thrust, so the formation is a line.
duration: 40

model:
  preset: spacecraft

graph:
  agents: [aft-2, aft-1, chief, fore-1, fore-2]
  edges: [[aft-2, aft-1], [aft-1, chief], [chief, fore-1], [fore-1, fore-2]]

leader: chief

formation:
  shape: line
  spacing: 1

# Along-track, radial and cross-track position, and then their rates.
initial:
  states:
    - [1.5, 0.8, -1, 0, 0, 0]
    - [-3, -0.5, 0.6, 0, 0, 0]
    - [0, 0, 0, 0, 0, 0]
    - [-1, 0.4, 1, 0, 0, 0]
    - [3.5, -0.7, -0.5, 0, 0, 0]
