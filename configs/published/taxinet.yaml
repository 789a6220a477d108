# TaxiNet in bright and dark light, from the PRISM model of Watson et al. (arXiv 2504.20942).
# Needs the authors' repository cloned beside this file; see docs/reproducing-the-paper.md.
version: 1
name: taxinet

model: scenario-verification/taxinet/bright_dark/taxinet_Boeing5bins_day_and_night_joint.pm
exit: k = N              # N is the model's own constant, 20: that is 19 steps
error: cte < 0 | he < 0

state:
  cte: 0..4              # cross-track error, left to right: 3 1 0 2 4
  he: 0..2               # heading error, left to right: 1 0 2

scenarios:
  bright: {init: {scenario: 0}}
  dark: {init: {scenario: 1}}

preconditions:
  nominal: P(cte != 0 | he != 0) <= 0.1
  center: P(cte > 2) <= 0.1
  right: P(cte != 4) <= 0.1

analyses:
  - forward:             # Table 2
      sequences: [bright;bright, bright;dark, dark;bright, dark;dark]
      preconditions: [nominal, center, right]
  - backward:
      sequences: [bright;bright, dark]
      epsilons: [0.305, 0.05, 0.01]
  - accelerate: {choices: [bright], method: grid, k: [2, 10]}           # Rule 2
  - accelerate: {choices: [dark], method: grid, k: [2, 10]}             # Rule 2
  - accelerate: {choices: [bright, dark], method: grid, k: [2, 10]}     # Rule 3
