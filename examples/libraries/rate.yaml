# Limiter.Allow of golang.org/x/time/rate: a token bucket that answers each call at once.
name: rate
semantics: interleaved
constants:
  BURST: 5
  EVERY: 100ms
  SLACK: 1ns # it rounds the wait for a token down, so it may lend one this much early
automata:
  Limiter:
    clocks: [x]
    variables: {tokens: {range: -1..BURST, initial: BURST}}
    locations:
      idle: {invariant: tokens < BURST -> x <= EVERY}
      asked: {urgent: true}
    transitions:
      - {from: idle, guard: tokens < BURST && x == EVERY, do: tokens++; x = 0}
      - {name: call, from: idle, to: asked, guard: tokens == BURST || x < EVERY}
      - name: allow
        from: asked
        to: idle
        guard: tokens > 0 || tokens == 0 && x >= EVERY - SLACK
        do: |
          if tokens == BURST { x = 0 }
          tokens--
      - {name: deny, from: asked, to: idle, guard: tokens <= 0}
properties:
  rate: G count[0,1s] Limiter.allow <= BURST + 10
