version: 1
model: input.pm
exit: '"end"'
error: x < 0
state: {x: 0..1}
scenarios:
  run: {init: {}}
