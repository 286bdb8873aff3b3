# The tester of this formula has more rules than a machine word has bits.
constants: {N: 70}
variables:
  bad: {range: bool, index: 1..N}
automata:
  P:
    locations: [start, done]
    transitions:
      - {from: start, to: done, do: "bad[N] = true"}
properties:
  none-is-bad: {formula: "P.start -> forall (i in 1..N) G !bad[i]", expect: violated}
