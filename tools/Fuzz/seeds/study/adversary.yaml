# Synthetic: a walker on a ledge, in a wind that may follow it.
version: 1
constants: {back: 0.7}
state: {x: 0..5}
dynamics: [{branches: [{probability: back, set: {x: "max(x - 1, 0)"}}, {probability: 1 - back, set: {x: x + 1}}]}]
error: x > 5
conditions: {calm: {}, windy: {constants: {back: 0.6}}}
scenarios:
  calm: {condition: calm, horizon: 4}
  windy: {condition: windy, horizon: 4}
  any: {condition: [calm, windy], horizon: 4}
preconditions: {mostly: P(x > 2) <= 0.1}
analyses:
  - assert: {pre: mostly, sequence: (calm|windy)^2, epsilon: 0.2, adaptive: true}
  - chain: [{pre: mostly, sequence: any, post: P(x > 4) <= 0.2, epsilon: 0.1}, {pre: P(x > 4) <= 0.2, sequence: calm|any, epsilon: 0.4}]
  - accelerate: {choices: [any], precondition: mostly, method: rate}
  - accelerate: {choices: [any, calm], method: trivial, adaptive: true}
