# Nothing obliges S to reply. That T is assumed to go on ticking does not change that.
semantics: interleaved
assume: [G F T.tick, G F T.tock]
channels: {reply: binary}
automata:
  C:
    clocks: [x]
    locations: {idle: , wait: {invariant: x <= 2}}
    transitions:
      - {from: idle, to: wait, do: x = 0}
      - {from: wait, to: idle, receive: reply}
  S:
    locations: [a, b]
    transitions:
      - {from: a, to: b, send: reply}
      - {from: b, to: a, send: reply}
  T:
    clocks: [t]
    locations: {tick: {invariant: t <= 1}, tock: {invariant: t <= 1}}
    transitions:
      - {from: tick, to: tock, guard: t == 1, do: t = 0}
      - {from: tock, to: tick, guard: t == 1, do: t = 0}
properties:
  in-time: G (C.wait -> F[0,2] C.idle)
