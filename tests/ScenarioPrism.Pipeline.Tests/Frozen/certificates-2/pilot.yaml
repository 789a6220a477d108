# Synthetic: an interval MDP with loops.
version: 1
model: pilot.nm
exit: '"end"'
error: x < 0
state: {x: 0..1}
scenarios: {run: {init: {}}}
analyses: [{assert: {sequence: run, post: P(x = 0) <= 0.99, epsilon: 0.95}}]
