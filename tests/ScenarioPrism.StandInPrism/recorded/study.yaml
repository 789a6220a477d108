# A walker on a ledge two tiles wide steps to the other tile, and falls if it mistakes where it stands. The counts are synthetic.
version: 1
name: ledge
state:
  x: 0..1
estimate:
  seen: 0..1
control:
  move: -1..1
controller:
  - when: seen = 1
    set: {move: -1}
  - set: {move: 1}
dynamics:
  - set: {x: x + move}
error: x < 0 | x > 1
conditions:
  dusk: {perception: counts.csv}
scenarios:
  short: {condition: dusk, horizon: 1}
  long: {condition: dusk, horizon: 3}
