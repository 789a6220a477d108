# The counts are synthetic.
version: 1
name: frozen
constants: {steps: 2, share: 0.25}
state: {x: 0..2, parked: bool}
estimate: {x_est: 0..2}
control: {push: -1..1}
measured: [parked]
formulas: {next: "max(0, x + push)"}
controller:
  - {when: x_est > 0 & !parked, set: {push: -1}}
  - set: {push: 1}
dynamics:
  - branches:
      - {probability: 0.9, set: {x: next}}
      - {probability: 0.09, set: {parked: true}}
      - {probability: 0.01, fail: true}
error: x > 2
done: parked
handoff: [{set: {parked: false}}]
start: "!parked"
bins:
  x: {0: "(-inf, 1)", 1: "[1, 2)", 2: "[2, inf)"}
conditions:
  day: {perception: {file: counts.csv, where: {light: day}, columns: {x: metres}}}
  night: {perception: {file: counts.csv, where: {light: night}, columns: {x: metres}}, unseen: fail}
  both: {pool: [day, night]}
  dusk: {blend: {day: 1 - share, night: share}}
  blind: {constants: {guess: 1}, perception: [{set: {x_est: guess}}]}
scenarios:
  day: {condition: day, horizon: steps}
  night: {condition: night, horizon: steps}
  dusk: {condition: dusk, horizon: steps}
  rest: {A: [[1, 0, 0], [0.5, 0.5, 0], [0, 0.5, 0.25]], b: [0, 0, 0.25]}
preconditions:
  home: [P(x = 2) <= 0.1, E(x) <= 0.5]
analyses:
  - forward: {sequences: [day;dusk], preconditions: [home, P(x = 0) >= 2], confidence: 0.95}
  - forward: {sequences: [(day|night)^2], at_most: 0.9}
  - backward: {sequences: [rest^2], epsilons: [0.125]}
  - assert: {pre: home, sequence: night, epsilon: 0.001}
  - assert: {pre: Error(day) <= 0.05, sequence: rest, post: P(x = 2) <= 0.5, epsilon: 0.25}
  - chain: [{pre: home, sequence: rest, post: P(x = 2) <= 0.1, epsilon: 0.1}, {pre: P(x = 2) <= 0.1, sequence: day, epsilon: 0.1}]
  - accelerate: {choices: [day, night], method: grid, epsilons: [0, 0.5], k: [2]}
  - accelerate: {choices: [rest], method: given, invariant: P(x = 2) <= 0.1, epsilon: 0.025, k: [2]}
  - sensitivity: {sequence: night, precondition: home}
sweep: {share: [0, 0.5]}
