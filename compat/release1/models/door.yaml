# A knock opens the door, however short it is.
semantics: simultaneous
signals: [knock, bell]
assume:
  - G (bell -> knock)
automata:
  Door:
    clocks: [x]
    locations:
      shut:
      open: {invariant: x <= 1s}
    transitions:
      - {from: shut, to: open, guard: knock, do: x = 0}
      - {from: open, to: shut, guard: x == 1s}
properties:
  assumed: G !(bell && !knock)
  knocks-last: {formula: "G (Door.open -> O (nowon knock || uptonow knock))", expect: violated}
