version: 1
state: {s: 0..1}
scenarios:
  stored: {summary: input.npz, index: 0}
