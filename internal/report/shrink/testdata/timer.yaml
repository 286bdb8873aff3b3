automata:
  T:
    clocks: [x]
    locations: [idle, armed, rung]
    transitions:
      - {from: idle, to: armed, do: x = 0}
      - {from: armed, to: rung, guard: x >= 150ms}
