# The commonest first model: the deadline is written as an invariant, and the client has no timeout.
# When the server crashes, time stops, so the deadline is never missed.
semantics: interleaved
channels: {reply: binary}
automata:
  Client:
    clocks: [x]
    locations:
      idle:
      waiting: {invariant: x <= 200ms}
    transitions:
      - {from: idle, to: waiting, do: x = 0}
      - {from: waiting, to: idle, receive: reply}
  Server:
    locations: [up, crashed]
    transitions:
      - {from: up, to: up, send: reply}
      - {from: up, to: crashed}
properties:
  answered: {formula: "G (Client.waiting -> F[0,200ms] Client.idle)", expect: vacuous}
  answered-at-last: {formula: "G (Client.waiting -> F Client.idle)", expect: vacuous}
  answered-bounded: {formula: "G (Client.waiting -> F[0,200ms] Client.idle)", bound: 10, expect: vacuous}
  # Hanging there would break neither of these.
  stays-down: G (Server.crashed -> G Server.crashed)
  one-place: G !(Server.up && Server.crashed)
