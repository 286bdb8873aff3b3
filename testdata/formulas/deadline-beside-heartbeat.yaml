# A deadline of 300 heartbeats.
automata:
  Beat:
    clocks: [x]
    locations: {a: {invariant: x <= 1}, b: {invariant: x <= 1}}
    transitions:
      - {from: a, to: b, guard: x == 1, do: x = 0}
      - {from: b, to: a, guard: x == 1, do: x = 0}
  Session:
    clocks: [y]
    locations: {open: {invariant: y <= 300}, closed: }
    transitions:
      - {from: open, to: closed, guard: y == 300}
properties:
  it: G (Session.open -> F[0,300] Session.closed)
