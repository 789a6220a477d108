# The smallest study: one scenario, given as its summary. These are the numbers of the paper's worked example, which
# claims an epsilon of 0.15. Try it with --set epsilon=0.15: it fails at (0.7, 0.3), and holds only from 0.17.
version: 1
name: two-state

constants:
  epsilon: 0.17

state:
  s: 1..2

scenarios:
  c:
    A: [[0.6, 0.2], [0.2, 0.7]]
    b: [0.2, 0.1]

preconditions:
  spread: [P(s = 1) <= 0.7, P(s = 2) <= 0.7]

analyses:
  - assert: {pre: spread, sequence: c, post: spread, epsilon: epsilon}
  - accelerate: {choices: [c], method: given, invariant: spread, epsilon: epsilon, k: [1, 2, 10]}
  - accelerate: {choices: [c], precondition: spread, k: [1, 2, 10]}
