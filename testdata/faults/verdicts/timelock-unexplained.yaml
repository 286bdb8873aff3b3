# The message names the invariant that stops time, and why the way out is closed.
clocks: [a, b]
automata:
  Oven:
    locations: {warm: {invariant: a <= 9}, bake: {invariant: b <= 4}}
    transitions:
      - {from: warm, to: bake, guard: a >= 1, do: a = 0}
      - {from: bake, to: bake, guard: b == 4, do: b = 0}
properties:
  timelock: {formula: G !timelock, expect: violated}
