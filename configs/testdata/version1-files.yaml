# Format version 1, frozen: the keys that name files.
version: 1
duration: 2
model:
  A: {file: version1-A.csv, header: false, decimal: comma}
  B: "[0; 1]"
graph: {file: version1-links.csv, format: edges, header: true, directed: false}
switching:
  - {at: 1, file: version1-links.csv, format: edges, header: true}
