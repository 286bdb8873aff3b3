# No signal meets both assumptions.
signals: [p, q]
assume: [G p, "F !p"]
properties:
  anything: {formula: G (p || q), expect: vacuous}
