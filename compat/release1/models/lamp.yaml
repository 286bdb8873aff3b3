# A lamp that stays on for exactly HOLD.
name: timed lamp
semantics: simultaneous
edges: left-closed
liveness: none
x-formulas:
  - &ends-early G (lit -> Lamp.x < HOLD)
constants:
  HOLD: 2s
variables:
  used: bool
automata:
  Lamp:
    clocks: [x]
    initial: "off"
    locations:
      on: {invariant: x <= HOLD, labels: [lit]}
      off:
    transitions:
      - {from: on, to: off, guard: x == HOLD}
      - {from: off, to: on, do: x = 0; used = true}
properties:
  goes-off: G (lit -> F[0,3s] !lit)
  held-longer: {formula: "G (lit -> F[0,3s] !lit)", constants: {HOLD: 4s}, expect: violated}
  left-closed: {formula: *ends-early, expect: holds}
  right-closed: {formula: *ends-early, edges: right-closed, expect: violated}
  unrestricted: {formula: *ends-early, edges: unrestricted, expect: violated}
  may-rest: {formula: G F lit, expect: violated}
  must-move: {formula: G F lit, liveness: weak-transition}
  all-must-move: {formula: G F lit, liveness: [strong-transition, weak-guard, strong-guard]}
  may-not-rest: {formula: "F G !lit", expect: violated}
  never-overdue: {reach: "lit && Lamp.x > HOLD", expect: violated}
  bounded: {formula: "G (lit -> used)", bound: 6}
  past: G (lit -> O[0,3s] !lit && H[0,1s] (lit -> used))
  until: G (lit -> lit U !lit)
  time-goes-on: G !timelock
  never-stuck: G !deadlock
