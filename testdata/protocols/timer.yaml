# A timer of 10s with a drift of 10% takes from 9s to 11s.
name: timer
semantics: interleaved
automata:
  Timer:
    clocks: {x: {drift: 0.1}}
    locations: {running: {invariant: x <= 10s}, fired: , early: , late: }
    transitions:
      - {name: fire, from: running, to: fired, guard: x == 10s}
      - {from: fired, to: early, guard: not (x >= 10s)}
      - {from: running, to: late, guard: x > 12s}
properties:
  by-11s: F[0,11s] !Timer.running
  not-sooner: {formula: "F[0,11s) !Timer.running", expect: violated}
  from-9s: G[0,9s) !Timer.fire
  not-later: {formula: "G[0,9s] !Timer.fire", expect: violated}
  negations-go-inward: {reach: Timer.early && Timer.x > 10.9s}
  timers-overlap: {reach: Timer.late}
  formulas-see-real-time: G (Timer.fire -> Timer.x >= 9s && Timer.x <= 11s)
