# The retry forgets `x = 0`, so time never passes 3 and `done` is never reached.
automata:
  A:
    clocks: [x]
    variables: {ok: bool}
    locations: {trying: {invariant: x <= 3}, done: {}}
    transitions:
      - {from: trying, to: trying}
      - {from: trying, to: done, guard: ok}
properties:
  finishes: {formula: "F[0,4] A.done", bound: 10, expect: vacuous}
  never-finishes: {formula: "G !A.done", bound: 10, expect: vacuous}
