# Heartbeats use up the steps, so the violation lies far beyond the bound.
automata:
  Job:
    clocks: [x]
    locations: {running: {invariant: x <= 2s}, expired: }
    transitions:
      - {from: running, to: expired, guard: x == 2s}
  Beat:
    clocks: [y]
    locations: {on: {invariant: y <= 5ms}, off: {invariant: y <= 100ms}}
    transitions:
      - {from: on, to: off, guard: y == 5ms}
      - {from: off, to: on, guard: y >= 98ms, do: y = 0}
properties:
  never-expires: {formula: "G !Job.expired", bound: 20, expect: violated}
