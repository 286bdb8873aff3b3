# The third tick leaves the range. Nothing leads to spare, which earns a warning.
semantics: simultaneous
variables:
  n: 0..2
automata:
  Counter:
    clocks: [x]
    locations:
      counting: {invariant: x <= 500ms}
      spare:
    transitions:
      - {from: counting, to: counting, guard: x == 500ms, do: n++; x = 0}
properties:
  overflows: {formula: G n >= 0, expect: fault}
