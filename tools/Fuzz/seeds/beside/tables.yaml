version: 1
state: {x: 0..1, wet: bool}
estimate: {seen: 0..1}
labels: {x: {near: 0, far: 1}, seen: {near: 0, far: 1}}
dynamics: [{set: {wet: seen = 1}}]
bins:
  x: {0: "[-inf, 0)", 1: "[0, 2.5]"}
  seen: {0: "[-inf, 0)", 1: "[0, inf]"}
scenarios:
  step: {condition: plain, horizon: 1}
conditions:
  plain: {perception: input.csv}
  binned: {perception: {file: input.csv, columns: {x: metres, seen: seen_metres}, where: {sky: grey}, outside: skip}}
  matrix: {perception: {matrix: input.csv, rows: x, columns: seen}}
  frames:
    perception: {file: input.csv, runs: run, where: {glare: "<= 0.5"}, blank: {seen: far}, columns: {wet: {previous: seen}}}
  bare: {perception: {file: input.csv, header: false, columns: {x: 1, seen: 2, wet: {present: 3}}}}
