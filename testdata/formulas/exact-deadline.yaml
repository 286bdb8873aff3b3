# A single point, which one time is enough to refute.
automata:
  T:
    clocks: [x]
    locations:
      idle:
      req: {invariant: x <= 0.5}
      wait: {invariant: x <= 4.5}
      fire: {invariant: x <= 5}
    transitions:
      - {from: idle, to: req, do: x = 0}
      - {from: req, to: wait, guard: x == 0.5}
      - {from: wait, to: fire, guard: x == 4.5}
      - {from: fire, to: idle, guard: x == 5}
properties:
  it: {formula: "G (T.req -> F[4.5,4.5] T.fire)", expect: holds}
