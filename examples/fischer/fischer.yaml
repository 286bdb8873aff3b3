# Fischer's protocol: mutual exclusion from one shared variable and a delay.
# A process writes its number within K, waits longer than K, and enters if the number is still there.
name: fischer
semantics: simultaneous
constants:
  N: 3
  K: 2
variables:
  id: {range: 0..N, initial: 0}
automata:
  P:
    for: i in 1..N
    clocks: [x]
    initial: idle
    locations:
      idle:
      req: {invariant: x <= K}
      wait:
      cs:
    transitions:
      - {from: idle, to: req, guard: id == 0, do: x = 0}
      - {from: req, to: wait, guard: x <= K, do: x = 0; id = i}
      - {from: wait, to: req, guard: id == 0, do: x = 0}
      - {from: wait, to: cs, guard: x > K && id == i}
      - {from: cs, to: idle, do: x = 0; id = 0}
properties:
  mutual-exclusion: G forall (i in 1..N) forall (j in 1..N) (i < j -> !(P[i].cs && P[j].cs))
  writes-in-time: G (P[1].req -> F[0,3] P[1].wait)
  time-goes-on: G !timelock
  can-enter: {reach: "P[2].cs"}
  may-starve:
    formula: G (P[1].req -> F P[1].cs)
    expect: violated
