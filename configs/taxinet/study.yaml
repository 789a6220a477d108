# An airplane follows a taxiway's centerline, steered from a camera network's estimates.
# The data is synthetic: tools/MakeData draws it from a noise model, with about the paper's heading accuracy.
version: 1
name: taxinet

constants:
  steps: 20              # the length of a scenario
  dusk: 0.5              # the share of dark frames at dusk

state:
  cte: 0..4              # cross-track error, left to right: 3 1 0 2 4
  he: 0..2               # heading error, left to right: 1 0 2
estimate:
  cte_est: 0..4
  he_est: 0..2
control:
  turn: -1..1            # -1 left, 1 right

formulas:
  seen_side: "cte_est = 0 ? 0 : (cte_est = 1 | cte_est = 3) ? -1 : 1"
  seen_angle: "he_est = 0 ? 0 : he_est = 1 ? -1 : 1"
  offset: "cte = 3 ? -2 : cte = 1 ? -1 : cte = 0 ? 0 : cte = 2 ? 1 : 2"
  next_angle: "(he = 0 ? 0 : he = 1 ? -1 : 1) + turn"
  next_offset: offset + next_angle

controller:
  - when: seen_side = 0
    set: {turn: -seen_angle}
  - when: seen_angle = -seen_side      # already heading back
    set: {turn: 0}
  - set: {turn: -seen_side}

dynamics:
  - when: next_angle < -1 | next_angle > 1 | next_offset < -2 | next_offset > 2
    fail: true
  - set:
      he: "next_angle = 0 ? 0 : next_angle = -1 ? 1 : 2"
      cte: "next_offset = -2 ? 3 : next_offset = -1 ? 1 : next_offset = 0 ? 0 : next_offset = 1 ? 2 : 4"

bins:                    # from the log's metres and degrees to the values above
  cte: &metres {3: "[-8, -4.8)", 1: "[-4.8, -1.6)", 0: "[-1.6, 1.6]", 2: "(1.6, 4.8]", 4: "(4.8, 8]"}
  he: &degrees {1: "[-35, -11.67)", 0: "[-11.67, 11.66]", 2: "(11.66, 35]"}
  cte_est: *metres
  he_est: *degrees

conditions:
  bright: {perception: bright.csv}
  dark: {perception: dark.csv}
  rain:
    perception:
      file: rain-log.csv
      columns: {cte: cte_m, he: he_deg, cte_est: seen_cte_m, he_est: seen_he_deg}
  dusk: {blend: {bright: 1 - dusk, dark: dusk}}

scenarios:
  bright: {condition: bright, horizon: steps}
  dark: {condition: dark, horizon: steps}
  rain: {condition: rain, horizon: steps}
  dusk: {condition: dusk, horizon: steps}

preconditions:
  nominal: P(cte != 0 | he != 0) <= 0.1
  center: P(cte > 2) <= 0.1
  right: P(cte != 4) <= 0.1

analyses:
  - forward:
      sequences: [bright;bright, bright;rain, bright;dusk, bright;dark, dark;dark]
      preconditions: [nominal, center, right]
      confidence: 0.95
  - assert: {pre: nominal, sequence: bright, post: center, epsilon: 0.03}
  - chain:
      - {pre: nominal, sequence: bright, post: center, epsilon: 0.03}
      - {pre: center, sequence: rain, epsilon: 0.17}
  - accelerate: {choices: [bright, rain], precondition: nominal, k: [2, 10, 50]}
  - sensitivity: {sequence: dark;dark, precondition: nominal}

sweep:
  dusk: "0:0.1:1"
