# An ack comes every 300ms, and the client waits for only 200ms.
semantics: simultaneous
signals: [ack]
assume: ["G F[0,300ms] ack"]
automata:
  C:
    clocks: [x]
    locations: {idle: , wait: {invariant: x <= 200ms}}
    transitions:
      - {from: idle, to: wait, do: x = 0}
      - {from: wait, to: idle, guard: ack}
properties:
  in-time: G (C.wait -> F[0,200ms] C.idle)
