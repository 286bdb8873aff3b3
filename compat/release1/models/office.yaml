# A boss calls N workers over each kind of channel, and can always start again.
name: office
semantics: interleaved
constants:
  N: 2
  LAST: N
  PAUSE: 1.5
  OPEN: true
variables:
  desk: {range: 0..9, index: 1..2, initial: [4, 7]}
  floor: {range: 1..5, initial: 3}
  lowest: 2..5
  woken: 0..N
clocks: [t]
channels:
  one: binary
  all: {kind: broadcast}
  some: multicast
  direct: {index: 1..N, urgent: true}
automata:
  Boss:
    locations:
      idle:
      afterOne: {urgent: true}
      afterAll: {committed: true}
      afterSome: {committed: true}
      calling:
      done:
    transitions:
      - {from: idle, to: afterOne, guard: OPEN && t >= PAUSE, send: one, do: [t = 0, woken = 0]}
      - {from: idle, to: afterAll, send: all, do: [t = 0, woken = 0]}
      - {from: idle, to: afterSome, send: some, do: [t = 0, woken = 0]}
      - {from: idle, to: calling, do: t = 0}
      - {for: j in LAST..N, from: calling, to: done, send: "direct[j]"}
      - {from: afterOne, to: idle}
      - {from: afterAll, to: idle}
      - {from: afterSome, to: idle}
      - {from: done, to: idle}
  Worker:
    for: i in 1..N
    variables:
      called: {range: bool}
    locations: [ready]
    transitions:
      - {from: ready, to: ready, receive: one, do: woken++}
      - {from: ready, to: ready, receive: all, do: woken += 1}
      - {from: ready, to: ready, receive: some, do: "woken = min(woken + 1, N)"}
      - {from: ready, to: ready, receive: "direct[i]", do: called = true}
  Cleaner:
    locations: [away, here]
    transitions:
      - {from: away, to: here, guard: Boss.afterOne}
      - {from: away, to: here, guard: Boss.afterAll, do: floor = 5}
properties:
  initial-values: G (desk[1] == 4 && desk[2] == 7 && lowest == 2)
  binary: G (Boss.afterOne -> woken == 1)
  broadcast: G (Boss.afterAll -> woken == N)
  multicast-to-one: {reach: Boss.afterSome && woken == 1}
  multicast-to-all: {reach: Boss.afterSome && woken == N}
  urgent-location: G (Boss.afterOne -> t <= 0)
  others-move-while-urgent: {reach: Cleaner.here}
  none-move-while-committed: G floor == 3
  urgent-channel: G (Boss.calling -> t <= 0)
  last-is-called: {reach: "Worker[N].called"}
  others-are-not: G forall (i in 1..N-1) !Worker[i].called
