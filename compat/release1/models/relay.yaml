# Exact delays, which need sampling and so Z3.
sampling: 1
signals: [request, ack]
assume: G (request -> F[3,3] ack)
properties:
  answered: G (request -> F[2,4] ack)
  too-soon: {formula: "G (request -> F[0,1] ack)", expect: violated}
  time-starts: {formula: "O[1,4] (ack || !ack)", sampling: {period: 1, time: mono-infinite}, expect: violated}
  time-has-no-start: {formula: "O[1,4] (ack || !ack)", sampling: {period: 1, time: bi-infinite}}
