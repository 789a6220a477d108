version: 1
state: {x: 0..1}
estimate: {seen: 0..1, sure: bool}
dynamics: [{set: {}}]
scenarios:
  step: {condition: stacked, horizon: 1}
conditions:
  stacked: {perception: {matrix: input.csv, rows: x, columns: seen, blocks: sure}}
