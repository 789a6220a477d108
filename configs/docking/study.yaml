# A hand-written PRISM model, used as it is. Its probabilities are synthetic.
version: 1
name: docking

model: docking.pm
exit: '"docked"'         # labels of the model
error: '"aground"'

constants:
  spray_miss: 0.2        # in place of the model's 0.15

state:
  offset: -2..2          # carries over from one approach to the next

scenarios:
  clear: {init: {spray: false}}
  spray: {init: {spray: true}}

preconditions:
  lined_up: P(offset != 0) <= 0.1

analyses:
  - forward:
      sequences: [clear, spray, (clear|spray)^10]
      preconditions: [lined_up]
  - backward: {sequences: [spray], epsilons: [0.01]}
  - assert: {pre: lined_up, sequence: clear, post: lined_up, epsilon: 0.002}
  - accelerate: {choices: [clear, spray], precondition: lined_up, k: [10, 100]}
