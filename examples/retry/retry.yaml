name: retry
semantics: interleaved
constants: {TIMEOUT: 25ms, TRIES: 3}
networks:
  net: {delay: 1ms..10ms, loss: true, messages: {Ask: , Reply: }}
automata:
  Client:
    clocks: [x]
    variables: {tries: 0..TRIES}
    locations: {idle: , waiting: {invariant: x <= TIMEOUT}, done: , failed: }
    transitions:
      - {name: call, from: idle, to: waiting, do: tries = 1; x = 0; send Ask to Server}
      - {from: waiting, to: done, receive: Reply}
      - {from: waiting, guard: x == TIMEOUT && tries < TRIES, do: tries++; x = 0; send Ask to Server}
      - {from: waiting, to: failed, guard: x == TIMEOUT && tries == TRIES}
  Server:
    locations: [up]
    transitions: [{from: up, receive: Ask, do: send Reply to Client}]
properties:
  ends: G (Client.call -> F[0,75ms] (Client.done || Client.failed))
