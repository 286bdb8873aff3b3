name: pulse
automata:
  Timer:
    clocks: [y]
    locations:
      on: {invariant: y <= 20ms}
    transitions:
      - {from: on, to: on, guard: y >= 10ms, do: y = 0}
  Fuse:
    clocks: [z]
    locations: [whole, lit, blown]
    transitions:
      - {from: whole, to: lit, do: z = 0}
      - {from: lit, to: blown, guard: z == 1s}
  Lamp:
    clocks: [x]
    locations: [off, on]
    transitions:
      - {from: off, to: on, guard: Timer.y < 15ms, do: x = 0}
      - {from: on, to: off, guard: x >= 5ms}
