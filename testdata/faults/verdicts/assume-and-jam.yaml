# `bad` is entered at the very end of its invariant, so time stops at once. The violation still counts.
signals: [p]
assume: ["G F p && G F !p"]
automata:
  A:
    clocks: [x]
    locations: {ok: , bad: {invariant: x <= 2}}
    transitions: [{from: ok, to: bad, guard: x == 2}]
properties:
  entered: {formula: G !A.bad, expect: violated}
  hidden-by-its-edge: {formula: G !(A.bad && A.x <= 2), edges: right-closed, expect: violated}
  interleaved: {formula: G !A.bad, semantics: interleaved, expect: violated}
  timed: {formula: "G[1,3] !A.bad", semantics: interleaved, expect: violated}
