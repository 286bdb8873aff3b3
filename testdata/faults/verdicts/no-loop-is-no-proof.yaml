# No live loop violates the formula, but a long finite run does.
liveness: strong-transition
automata:
  A: {clocks: [x], locations: [ok, dead], transitions: [{from: ok, to: ok}, {from: ok, to: dead, guard: x < 1}]}
  Beat: {clocks: [x], locations: {on: {invariant: x <= 1}}, transitions: [{from: on, to: on, guard: x == 1, do: x = 0}]}
properties:
  late: {formula: "G[200,inf) A.ok", bound: 4, expect: violated}
