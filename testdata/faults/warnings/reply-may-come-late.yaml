# The server may take 10. The client's invariant forces it to answer within 5.
semantics: interleaved
channels: {reply: binary}
automata:
  Client:
    clocks: [x]
    locations: {waiting: {invariant: x <= 5}, done: }
    transitions: [{from: waiting, to: done, receive: reply}]
  Server:
    clocks: [y]
    locations: {busy: {invariant: y <= 10}, idle: }
    transitions: [{from: busy, to: idle, guard: y >= 1, send: reply}]
properties:
  served: F[0,5] Server.idle
