# The only way out needs the line to be quiet, and it may get busy at the last instant.
signals: [busy]
automata:
  Sender:
    clocks: [x]
    locations: {idle: , waiting: {invariant: x <= 3}}
    transitions:
      - {from: idle, to: waiting, do: x = 0}
      - {from: waiting, to: idle, guard: not busy}
properties:
  sent: {formula: "G (Sender.waiting -> F[0,3] Sender.idle)", expect: vacuous}
