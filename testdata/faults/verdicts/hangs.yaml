# Each value of CASE gives the client another way to wait. Those that hang make the deadline vacuous.
semantics: interleaved
constants: {CASE: 0}
signals: [ack, tick]
assume: ["G F tick && G F !tick", "CASE == 5 -> G F[0,1] ack"]
variables: {tries: 0..3}
automata:
  Client:
    clocks: [x]
    locations:
      idle:
      waiting: {invariant: (CASE != 1 -> x <= 3) && (CASE == 1 -> x < 3)}
      again: {invariant: x <= 3}
    transitions:
      - {from: idle, to: waiting, do: x = 0; tries = 0}
      - {from: waiting, to: idle, guard: x <= 1}
      - {from: waiting, to: idle, guard: CASE == 0 || (CASE == 4 || CASE == 5) && ack || CASE == 3 && tries == 3}
      - {from: waiting, to: again, guard: CASE == 2}
      - {from: again, to: waiting}
      - {from: waiting, to: waiting, guard: CASE == 3 && tries < 3, do: tries++}
  Blinker:
    locations: [off, on]
    transitions: [{from: off, to: on, guard: tick}, {from: on, to: off, guard: not tick}]
x-deadline: &deadline {formula: "G (Client.waiting -> F[0,3] Client.idle)", expect: vacuous}
properties:
  way-out: {<<: *deadline, expect: holds}
  strict-invariant: {<<: *deadline, constants: {CASE: 1}}
  strict-invariant-simultaneous: {<<: *deadline, constants: {CASE: 1}, semantics: simultaneous}
  endless-moves: {<<: *deadline, constants: {CASE: 2}}
  endless-moves-simultaneous: {<<: *deadline, constants: {CASE: 2}, semantics: simultaneous}
  moves-that-end: {<<: *deadline, constants: {CASE: 3}, expect: holds}
  waits-for-a-signal: {<<: *deadline, constants: {CASE: 4}}
  the-signal-is-promised: {<<: *deadline, constants: {CASE: 5}, expect: holds}
  too-late: {<<: *deadline, constants: {CASE: 6}}
