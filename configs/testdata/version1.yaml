# Format version 1, frozen: this file must load to the same values for good.
# Keys that exclude these are in version1-generated.yaml and version1-files.yaml.
$schema: tacit.schema.json
version: 1
name: every-key
duration: 1.5min
seed: 18446744073709551615
model:
  A: [[0, 1], [0, 0]]
  B: [[0], [1]]
  C: [[1, 0]]
  position: [1]
graph:
  agents: [ant, bee, cat, dog]
  edges: [[ant, bee], [cat, bee], [cat, dog]]
leader: bee
protocol:
  feedback: observer
  trigger: time-only
  delta: 1.5
  mu: 3
  nu: 0.25
  kappa: 0.4
  rho: 0.01
  c0: 0.5
  edges:
    - {edge: [bee, ant], kappa: 1, rho: 0.1, c0: 2}
    - {edges: [[cat, dog], [ant, dog]], c0: 3}
initial:
  states: [[1, 2], [3, 4], [5, 6], [7, 8]]
  observer: [[0, 0], [3, 4], [0, 0], [1, 1]]
formation:
  offsets: [[0, 0], [1, 0], [2, 0], [3, 0]]
switching:
  - {at: 5, edges: [[ant, dog], [ant, bee], [bee, cat]]}
disturbances:
  - {kind: sine, agents: [ant], amplitude: [0, 0.5], omega: 3, phase: 0.4}
  - {kind: constant, agents: [cat, ant], amplitude: [0.1, 0]}
  - {kind: noise, agents: all, amplitude: [0, 1], hold: 100ms}
network:
  delay: 20ms
  jitter: 500us
  loss: 0.1
  duplicate: 0.05
  burst: {enter: 0.01, exit: 0.5}
  links:
    - {edge: [ant, bee], delay: 1ms, jitter: 0, loss: 0, duplicate: 0.5, burst: {enter: 0.2}}
    - {edges: [[cat, dog]], loss: 1}
faults:
  - {kind: link-down, edges: [[dog, ant]], from: 1, until: 2}
  - {kind: partition, groups: [[ant, bee], [cat]], from: 2, until: 3}
  - {kind: jam, agents: [cat], period: 1, duty: 0.25, from: 3, until: 9}
  - {kind: crash, agents: [dog], from: 4}
  - {kind: lie, agents: [ant], offset: [1, -1], from: 5, until: never}
  - {kind: actuator, agents: [cat, dog], effectiveness: 0.5, from: 6}
  - {kind: sensor, agents: [ant], bias: [0.3], from: 7}
  - {kind: network, edges: [[bee, cat]], delay: 0.2, jitter: 0, loss: 0.5, duplicate: 0.25, from: 8, until: 9}
  - crash:ant@10..11
defences:
  retransmit: {after: 50ms, tries: 3}
  heartbeat: 1
  timeout: 2.5
output: {sample: 0.25, record: events}
limits: {event_rate: 500, growth: 1.0e+6}
convergence: {relative: 0.01, absolute: 0.002}
