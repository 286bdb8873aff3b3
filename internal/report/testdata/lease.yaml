# Durations, a signal, a counter, and a location that nothing leads to.
name: lease
signals: [partitioned]
variables:
  term: {range: 0..9}
automata:
  Leader:
    clocks: [x]
    locations:
      follower:
      leading: {invariant: x <= 300ms}
      retired:
    transitions:
      - {from: follower, to: leading, guard: "!partitioned", do: x = 0; term = term + 1}
      - {from: leading, to: leading, guard: "x >= 150ms && !partitioned", do: x = 0}
      - {from: leading, to: follower, guard: x >= 300ms}
