# Seven unrelated deadlines, of which one matters.
signals: [p1, p2, p3, p4, p5, p6, p7, q1, q2, q3, q4, q5, q6, q7]
assume:
  - "G (p1 -> F[0,5] q1)"
  - "G (p2 -> F[0,6] q2)"
  - "G (p3 -> F[0,7] q3)"
  - "G (p4 -> F[0,8] q4)"
  - "G (p5 -> F[0,9] q5)"
  - "G (p6 -> F[0,10] q6)"
  - "G (p7 -> F[0,11] q7)"
properties:
  it: {formula: "G (p1 -> F[0,6] q1)", expect: holds}
