# Retry of github.com/cenkalti/backoff/v5. The delay doubles up to a cap, give or take a half.
name: backoff
semantics: interleaved
constants:
  FIRST: 100ms
  CAP: 4 # times FIRST
  TRIES: 5
automata:
  Retry:
    clocks: [x]
    variables:
      delay: {range: 1..CAP, initial: 1}
      tries: 0..TRIES
    locations:
      idle:
      trying:
      sleeping: {invariant: x <= delay * (FIRST * 1.5)}
    transitions:
      - {name: start, from: idle, to: trying, do: tries = 1; delay = 1}
      - {name: succeed, from: trying, to: idle}
      - {name: fail, from: trying, to: sleeping, guard: tries < TRIES, do: x = 0}
      - {name: fail, from: trying, to: idle, guard: tries == TRIES}
      - {name: cancel, from: sleeping, to: idle}
      - from: sleeping
        to: trying
        guard: x >= delay * (FIRST * 0.5)
        do: tries++; delay = min(2 * delay, CAP)
properties:
  backs-off: G (Retry.fail && Retry.sleeping -> G[0,FIRST * 0.5) !(Retry.trying && Retry.tries > 1))
  goes-on: G (Retry.sleeping -> F[0,CAP * FIRST * 1.5] !Retry.sleeping)
