# Nobody sets ready, so the client never asks, however the trigger is spelled.
variables: {ready: bool, up: {range: bool, initial: true}, reply: bool}
automata:
  C:
    locations: [idle, asking]
    transitions: [{from: idle, to: asking, guard: ready}]
properties:
  plain: {formula: "G (C.asking -> F[0,3] reply)", expect: vacuous}
  nested: {formula: "G (up -> (C.asking -> F reply))", expect: vacuous}
  under-fairness: {formula: "G F up -> G (C.asking -> F reply)", expect: vacuous}
  as-or: {formula: "G (!C.asking || F[0,3] reply)", expect: vacuous}
  # To say that something never happens is no empty pass.
  never: G !C.asking
  never-both: G !(C.asking && reply)
