# Once A has been in `early`, the formula is violated whatever follows, so liveness cannot excuse that run.
liveness: weak-transition
automata:
  A:
    locations: [start, early, done]
    transitions: [{from: start, to: early}, {from: start, to: done}, {from: done, to: done}]
properties:
  done-first: {formula: F (A.done && H !A.early), expect: violated}
