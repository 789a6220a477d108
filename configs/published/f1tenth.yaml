# F1Tenth on left turns, right turns and straights, from the PRISM model of Watson et al. (arXiv 2504.20942).
# Needs the authors' repository cloned beside this file; see docs/reproducing-the-paper.md.
version: 1
name: f1tenth

model: scenario-verification/f1tenth/base_05noise.pm
exit: exit_condition
error: err = 1

state:
  car_dist_s: -2..2      # distance from the middle; negative is left
  car_heading: 0..7      # eighths of a turn, counterclockwise; 0 is straight ahead

scenarios:
  l: {init: {scenario: 0}}
  r: {init: {scenario: 1}}
  s: {init: {scenario: 2}}

preconditions:
  ahead: P(car_heading > 1 & car_heading < 7) <= 0
  nominal: [ahead, P(car_dist_s != 0 | car_heading != 0) <= 0.1]
  center: [ahead, P(car_dist_s < -1 | car_dist_s > 1) <= 0.1]
  right: [ahead, P(car_dist_s != 2) <= 0.1]

analyses:
  - forward:             # Table 2
      sequences: [l^4, r^4, s^4, r;s;s;l, r;s;s;r]
      preconditions: [nominal, center, right]
  - accelerate: {choices: [l], method: grid, k: [2, 10]}                # Rule 2
  - accelerate: {choices: [r], method: grid, k: [2, 10]}                # Rule 2
  - accelerate: {choices: [s], method: grid, k: [2, 10]}                # Rule 2
  - accelerate: {choices: [r, s], method: grid, k: [2, 10]}             # Rule 3
  - accelerate: {choices: [l, r, s], method: grid, k: [2, 10]}          # Rule 3
