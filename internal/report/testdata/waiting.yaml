# Client waits for Server, which nothing hurries. Stray could move too, and is not to blame.
name: waiting
channels: {reply: binary}
constants: {READY: 1}
automata:
  Stray:
    locations: [here, there]
    transitions:
      - {from: here, to: there}
  Client:
    locations: [asking, answered]
    transitions:
      - {from: asking, to: answered, receive: reply}
  Server:
    locations: [busy, done]
    transitions:
      - {from: busy, to: done, guard: READY == 1, send: reply}
