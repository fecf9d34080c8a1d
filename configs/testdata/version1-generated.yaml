# Format version 1, frozen: the keys that stand for values to be computed.
version: 1
duration: 2
seed: 1
model: {preset: double-integrator, dims: 2}
graph: {kind: grid, rows: 2, columns: 2}
protocol: {trigger: periodic, period: 0.1}
initial: {uniform: [-2, 2]}
formation: {shape: grid, spacing: 2}
