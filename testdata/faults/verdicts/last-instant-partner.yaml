# At t == 7 the kettle must move and its guard holds, but its partner's does not any more.
channels: {pour: binary}
automata:
  Kettle:
    clocks: [t]
    locations: {heat: {invariant: t <= 7}}
    transitions: [{from: heat, to: heat, send: pour, do: t = 0}]
  Cup:
    clocks: [u]
    locations: [empty]
    transitions: [{from: empty, to: empty, receive: pour, guard: u < 7, do: u = 0}]
properties:
  deadlock: {formula: G !deadlock, expect: violated}
  timelock: {formula: G !timelock, expect: violated}
  not-at-the-end: {formula: G (deadlock -> Kettle.t < 7), expect: violated}
  only-at-the-end: G (deadlock -> Kettle.t >= 7)
