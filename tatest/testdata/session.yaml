# A session that is probed when it has been idle, and that ends at a maximum age however busy it is.
name: session
semantics: interleaved
constants: {IDLE: 30s, WAIT: 5s, TRIES: 3, MAXAGE: 10m}
automata:
  S:
    clocks: [x, age]
    variables: {n: 0..TRIES}
    locations:
      closed:
      active: {invariant: x <= IDLE && age <= MAXAGE}
      probing: {invariant: x <= WAIT && age <= MAXAGE}
    transitions:
      - {name: open, from: closed, to: active, do: x = 0; age = 0}
      - {name: open, from: [active, probing]}
      - {name: touch, from: [active, probing], to: active, do: x = 0; n = 0}
      - {name: close, from: "*", to: closed, do: n = 0}
      - {name: ping, from: active, to: probing, guard: x == IDLE, do: x = 0; n = 1}
      - {name: ping, from: probing, guard: x == WAIT && n < TRIES, do: x = 0; n++}
      - {name: expire, from: probing, to: closed, guard: x == WAIT && n == TRIES, do: n = 0}
      - {name: expire, from: [active, probing], to: closed, guard: age == MAXAGE, do: n = 0}
