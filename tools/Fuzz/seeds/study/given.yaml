version: 1
constants: {n: 2}
state:
  s: 0..1
scenarios:
  a:
    A: [[0.6, 0.2], [0.2, 0.7]]
    b: [0.2, 0.1]
  c: {A: [[0, 0.99], [0.5, 0.25]], b: [0.01, 0.25], rounded: false}
preconditions:
  spread: [P(s = 0) <= 0.7, 2 * E(s) - 1 <= 0.4]
  safe: >-
    Error(a^n) <= 0.5
analyses:
  - forward: {sequences: [a;c, (a|c)^3], preconditions: [spread, safe], at_most: 0.9}
  - backward: {sequences: [c^n], epsilons: [0.3, 0.05]}
  - assert: {pre: spread, sequence: a, post: spread, epsilon: 0.17}
  - chain:
      - {pre: spread, sequence: a, post: spread, epsilon: 0.17}
      - {pre: spread, sequence: c, epsilon: 0.25}
