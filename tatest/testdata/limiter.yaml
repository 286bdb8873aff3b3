# A token bucket that answers each call at once.
name: limiter
semantics: interleaved
constants: {BURST: 5, EVERY: 100ms}
automata:
  Limiter:
    clocks: [x]
    variables: {tokens: {range: 0..BURST, initial: BURST}}
    locations:
      idle: {invariant: tokens < BURST -> x <= EVERY}
      asked: {urgent: true}
    transitions:
      - {from: idle, guard: tokens < BURST && x == EVERY, do: tokens++; x = 0}
      - {name: call, from: idle, to: asked, guard: tokens == BURST || x < EVERY}
      - {name: allow, from: asked, to: idle, guard: tokens > 0, do: "if tokens == BURST { x = 0 }; tokens--"}
      - {name: deny, from: asked, to: idle, guard: tokens == 0}
properties:
  rate: G count[0,1s] Limiter.allow <= BURST + 10
