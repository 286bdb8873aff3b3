# Two automata test a flag and set it. Both win only if they can move at once.
semantics: simultaneous
edges: right-closed
liveness: [strong-transition]
variables:
  taken: bool
automata:
  P:
    for: i in 1..2
    clocks: x
    locations: [idle, won]
    transitions:
      - {from: idle, to: won, guard: not taken, do: taken := true; x = 0}
      - {from: won, to: idle, do: taken = false}
      - {from: idle, to: idle, guard: taken}
properties:
  both-win: {reach: "P[1].won && P[2].won"}
  one-wins: {formula: "G !(P[1].won && P[2].won)", semantics: interleaved}
  seen-late: G (P[1].won -> uptonow P[1].won)
  lets-go: G F P[1].idle
