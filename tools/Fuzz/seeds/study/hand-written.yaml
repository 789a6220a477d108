version: 1
model: walk.pm
exit: '"end"'
error: x < 0
constants: {N: 2, p: 0.2}
state: {x: 0..1}
scenarios:
  whole: {init: {}}
  late: {init: {k: 1}}
analyses:
  - forward: {sequences: [whole;late]}
