# A model race car drives track segments, steered from a LiDAR network's estimates.
# The counts are synthetic: tools/MakeData trains network.onnx on simulated scans and tests it on others.
version: 1
name: f1tenth

constants:
  steps: 29              # the moves allowed for one segment

state:
  side: -7..7            # negative is left
  front: 0..16           # distance to the front wall
  heading: 0..7          # eighths of a turn, counterclockwise; 0 faces the front wall
estimate:
  side_est: -7..7
  front_est: 1..6        # 6 stands for 6 or more, or no front wall
  heading_est: 0..7
control:
  steer: -1..1           # 1 left, -1 right

formulas:
  far: front_est > 5
  steer_right: >-
    (far & (heading_est = 2 | heading_est = 3 | (heading_est = 1 & side_est <= 0)))
    | (condition = straight & heading_est >= 1 & heading_est <= 3)
    | (condition = left & !far & (heading_est = 3 | heading_est = 4))
    | (condition = right & !far & (heading_est < 4 | heading_est = 7))
  steer_left: >-
    (far & (heading_est >= 6 | (heading_est = 7 & side_est >= 0)))
    | (condition = straight & heading_est >= 5)
    | (condition = left & !far & (heading_est < 2 | heading_est > 4))
    | (condition = right & !far & (heading_est = 4 | heading_est = 5))
  course: mod(heading + steer, 8)
  finished: >-
    (condition = left & side = -7) | (condition = right & side = 7) | (condition = straight & front = 0)

controller:
  - when: steer_right
    set: {steer: -1}
  - when: steer_left
    set: {steer: 1}
  - set: {steer: 0}

dynamics:
  - set:
      heading: course
      side: "side + (course >= 5 ? 1 : (course >= 1 & course <= 3) ? -1 : 0)"
      front: "front + ((course >= 3 & course <= 5) ? 1 : (course <= 1 | course = 7) ? -1 : 0)"

error: >-
  front > 15 | (front = 0 & condition != straight)
  | (side < -2 & (front > 5 | condition != left))
  | (side > 2 & (front > 5 | condition != right))
done: finished
start: front = 15 & side >= -2 & side <= 2

handoff:
  - when: "!finished"    # out of time
    fail: true
  - when: condition = left
    set: {side: "max(3 - front, -2)", front: 15, heading: "mod(heading - 2, 8)"}
  - when: condition = right
    set: {side: "min(front - 3, 2)", front: 15, heading: "mod(heading + 2, 8)"}
  - set: {front: 15}

conditions:
  left: {perception: left.csv}
  right: {perception: right.csv}
  straight: {perception: straight.csv}

scenarios:
  l: {condition: left, horizon: steps}
  r: {condition: right, horizon: steps}
  s: {condition: straight, horizon: steps}

preconditions:
  aligned: P(heading != 0) <= 0
  ahead: P(heading > 1 & heading < 7) <= 0
  nominal: [ahead, P(side != 0 | heading != 0) <= 0.1]
  center: [ahead, P(side < -1 | side > 1) <= 0.1]
  right: [ahead, P(side != 2) <= 0.1]

analyses:
  - forward:
      sequences: [l^4, r^4, s^4, r;s;s;l, r;s;s;r]
      preconditions: [nominal, center, right]
  - forward: {sequences: [(l|r|s)^4], preconditions: [aligned]}
  - accelerate: {choices: [l, r, s], precondition: aligned, k: [1, 4, 10]}
