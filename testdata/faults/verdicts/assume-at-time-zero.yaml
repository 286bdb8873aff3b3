# The violation is in the initial state, and the assumption has to be met after it.
signals: [req, ack]
assume: ["G (req -> F[0,2] ack)"]
properties:
  never: {formula: G !req, expect: violated}
  at-once: {formula: G (req -> ack), expect: violated}
  can: {reach: req}
