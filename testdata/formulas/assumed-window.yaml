# One late window, assumed of free signals.
signals: [p, q]
assume:
  - "G (p -> F[3,4] q)"
properties:
  it: {formula: "G (p -> F[0,4] q)", expect: holds}
