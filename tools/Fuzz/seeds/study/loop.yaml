version: 1
name: "a ledge"
constants: {steps: 2, noise: 0.1, top: steps - 1}
state: {x: 0..top, tired: bool}
estimate: {seen: 0..1}
control: {move: -1..1}
measured: [tired]
formulas:
  next: x + move
controller:
  - when: seen = 1 & !tired
    set: {move: -1}
  - set: {move: 1}
dynamics:
  - {when: condition = fog & tired, fail: true}
  - branches:
      - {probability: noise, set: {tired: true}}
      - {probability: 1 - noise, set: {x: next}}
error: x < 0 | x > top
done: tired & x = 1
handoff: [{set: {tired: false}}]
start: "!tired"
bins:
  x: &sides {0: "[-inf, 0)", 1: "[0, 2.5]"}
  seen: *sides
conditions:
  day: {perception: counts.csv, unseen: fail}
  log: {perception: {file: log.csv, columns: {x: metres, seen: seen_metres}, where: {sky: grey}, outside: skip}}
  grid: {perception: {matrix: matrix.csv, rows: x, columns: seen}}
  both: {pool: [day, grid]}
  fog:
    constants: {noise: 0.25}
    perception: [{branches: [{probability: noise, set: {seen: 1 - x}}, {probability: 1 - noise, set: {seen: x}}]}]
  dusk: {blend: {both: 1 - noise, fog: noise}}
scenarios:
  a: {condition: log, horizon: steps}
  c: {condition: dusk, horizon: 1}
analyses:
  - forward: {sequences: [a;c], preconditions: [P(x = 1) <= 0.5]}
sweep:
  steps: [2, 3]
  noise: "0:0.1:0.3"
