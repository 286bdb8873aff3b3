# Six independent workers, of which the formula names one.
semantics: interleaved
constants: {N: 6}
automata:
  W:
    for: i in 1..N
    clocks: [x]
    locations: {idle: , ready: {invariant: x <= 10 + i}, run: {invariant: x <= 20 + 3*i}}
    transitions:
      - {from: idle, to: ready, do: x = 0}
      - {from: ready, to: run, guard: x >= 5 + i, do: x = 0}
      - {from: run, to: idle, guard: x >= 10 + i}
properties:
  it: "G (W[1].ready -> F[0,11] W[1].run)"
