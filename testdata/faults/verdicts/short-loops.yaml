# A loop of two steps breaks each of these, long after any bound that is given.
semantics: interleaved
automata:
  Beat:
    clocks: [x]
    locations: {start: {invariant: x <= 1}, off: {invariant: x <= 1}, on: {invariant: x <= 1}}
    transitions:
      - {from: start, to: off, guard: x == 1, do: x = 0}
      - {from: off, to: on, guard: x == 1, do: x = 0}
      - {from: on, to: off, guard: x == 1, do: x = 0}
properties:
  long-deadline: {formula: "G (Beat.on -> F[0,500] Beat.start)", expect: violated}
  late-deadline: {formula: "F[400,500] Beat.start", expect: violated}
  late-start: {formula: "G[500,inf) !Beat.on", expect: violated}
  late-window: {formula: "G[400,500] !Beat.on", expect: violated}
  long-memory: {formula: "G (Beat.on -> O[0,500] Beat.start)", expect: violated}
