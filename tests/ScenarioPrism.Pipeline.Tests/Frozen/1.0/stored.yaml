version: 1
state: {x: 0..2, parked: bool}
start: "!parked"
scenarios:
  day: {summary: summaries.npz}
  night: {summary: summaries.npz, index: 1}
  dusk: {summary: summaries.npz, index: 2}
  rest: {summary: summaries.npz, index: 3}
