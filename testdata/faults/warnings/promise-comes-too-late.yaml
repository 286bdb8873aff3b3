# The ack may take 10, and the client cannot wait for more than 5. Only the hang drops those runs.
semantics: interleaved
constants: {PROMISED: 10}
signals: [ack]
assume: ["G (Client.waiting -> F[0,PROMISED] ack)"]
automata:
  Client:
    clocks: [x]
    locations: {waiting: {invariant: x <= 5}, done: }
    transitions: [{from: waiting, to: done, guard: ack}]
properties:
  in-time: F[0,5] ack
