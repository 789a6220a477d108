version: 1
state: {s: bool}
scenarios:
  a: {A: [[0.6, 0.2], [0.2, 0.7]], b: [0.2, 0.1]}
  c: {summary: summaries.npz, index: 0}
analyses:
  - accelerate: {choices: [a], method: given, invariant: [P(s) <= 0.7, P(s) >= 0.3], epsilon: 0.17, k: [1, 10]}
  - accelerate: {choices: [a, c], method: rate, precondition: P(s) = 1}
  - accelerate: {choices: [a;c], method: grid, epsilons: "0:0.25:0.5"}
