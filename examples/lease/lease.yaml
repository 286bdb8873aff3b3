name: lease
semantics: interleaved
constants:
  PERIOD: 100ms # between a node's requests
  HOLD: 250ms   # a node leads for this long after a grant
  TTL: 280ms    # the store keeps a grant for this long
  LAZY: false   # the seeded bug: a leader looks at its deadline only when it ticks
signals: [cut]  # node 1 cannot reach the store
variables:
  owner: 0..2   # 0 is nobody
clocks: [age]   # of the latest grant
automata:
  Store:
    locations:
      serving: {invariant: owner != 0 -> age <= TTL}
    transitions:
      - {from: serving, to: serving, guard: owner != 0 && age == TTL, do: owner = 0}
  Node:
    for: i in 1..2
    clocks: [tick, held]
    locations:
      off:
      follower: {invariant: tick <= PERIOD}
      leader: {invariant: tick <= PERIOD && (!LAZY -> held <= HOLD)}
    transitions:
      - {name: start, from: off, to: follower, do: tick = 0}
      - from: follower # granted
        to: leader
        guard: tick == PERIOD && !(i == 1 && cut) && (owner == 0 || owner == i)
        do: tick = 0; held = 0; age = 0; owner = i
      - from: follower # refused, or no answer
        to: follower
        guard: tick == PERIOD && (i == 1 && cut || owner != 0 && owner != i)
        do: tick = 0
      - from: leader # renewed
        to: leader
        guard: tick == PERIOD && !(i == 1 && cut) && (owner == 0 || owner == i)
        do: tick = 0; held = 0; age = 0; owner = i
      - from: leader # not renewed, with time left
        to: leader
        guard: tick == PERIOD && (i == 1 && cut || owner != 0 && owner != i) && held < HOLD
        do: tick = 0
      - {from: leader, to: follower, guard: held >= HOLD}
properties:
  one-leader: G !(Node[1].leader && Node[2].leader)
  failover: G (Node[2].follower -> F[0, TTL - HOLD + PERIOD] (Node[1].leader || Node[2].leader))
  steps-down: G (Node[1].leader -> O[0,HOLD] !cut)
