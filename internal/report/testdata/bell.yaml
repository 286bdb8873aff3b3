name: bell
variables: {left: 0..3}
channels: {ring: broadcast}
automata:
  Bell:
    locations: [quiet, rung]
    transitions: [{from: quiet, to: rung, send: ring}]
  Pupil:
    for: i in 1..3
    locations: [seated, out]
    transitions: [{from: seated, to: out, receive: ring, guard: i < 3, do: left = 2}]
