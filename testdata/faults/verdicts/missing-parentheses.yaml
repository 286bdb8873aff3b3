# Nothing forces the server to answer. With its parentheses each formula is violated.
signals: [request]
automata:
  S:
    locations: [idle, busy, done]
    transitions:
      - {from: idle, to: busy, guard: request}
      - {from: busy, to: done}
properties:
  meant: {formula: "G (S.busy -> F[0,3] S.done)", expect: violated}
  location: {formula: "G S.busy -> F[0,3] S.done", expect: vacuous}
  two-part-trigger: {formula: "G S.busy && !S.idle -> F[0,3] S.done", expect: vacuous}
