version: 1
constants: {k: 3}
state: {s: 0..1}
scenarios:
  a: {A: [[0.6, 0.2], [0.2, 0.7]], b: [0.2, 0.1]}
  dark: {A: [[0, 0.99], [0.5, 0.25]], b: [0.01, 0.25]}
