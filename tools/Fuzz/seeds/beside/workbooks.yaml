version: 1
state: {x: 0..1, wet: bool}
estimate: {seen: 0..1}
dynamics: [{set: {}}]
bins:
  x: {0: "[-inf, 0)", 1: "[0, 2.5]"}
  seen: {0: "[-inf, 0)", 1: "[0, inf]"}
scenarios:
  step: {condition: plain, horizon: 1}
conditions:
  plain: {perception: {file: input.xlsx, sheet: log}}
