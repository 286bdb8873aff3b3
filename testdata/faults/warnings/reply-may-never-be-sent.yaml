# Nothing obliges the server to finish its work. The client's invariant forces it to.
semantics: interleaved
channels: {reply: binary}
automata:
  Client:
    clocks: [x]
    locations: {waiting: {invariant: x <= 5}, done: }
    transitions: [{from: waiting, to: done, receive: reply}]
  Server:
    clocks: [y]
    locations: [busy, idle]
    transitions: [{from: busy, to: idle, guard: y >= 1, send: reply}]
properties:
  served: F[0,5] Server.idle
