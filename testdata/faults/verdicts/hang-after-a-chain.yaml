# The run hangs in `stuck`, and not in the states that it passes on the way there.
semantics: interleaved
automata:
  A:
    clocks: [x]
    locations: {idle: , first: {invariant: x <= 2}, second: {urgent: true}, stuck: {invariant: x <= 2}}
    transitions:
      - {from: idle, to: first, do: x = 0}
      - {from: first, to: idle, guard: x < 1}
      - {from: first, to: second}
      - {from: second, to: stuck}
      - {from: stuck, to: idle, guard: x < 1}
properties:
  leaves-first: G (A.first -> F[0,2] !A.first)
  leaves-second: G (A.second -> F A.stuck)
  leaves-stuck: {formula: G (A.stuck -> F A.idle), expect: vacuous}
  clock-stays-low: {formula: G (A.stuck -> A.x <= 2), expect: vacuous}
