name: door
constants:
  OPEN: 5s
signals: [button]
variables:
  uses: 0..2
channels:
  unlock: binary
automata:
  Lock:
    clocks: [y]
    locations:
      idle:
      turning: {invariant: y <= 2s}
    transitions:
      - {from: idle, to: turning, guard: button, do: y = 0}
      - {from: turning, to: idle, guard: y > 1s, send: unlock}
  Door:
    clocks: [x]
    locations:
      shut:
      open: {invariant: x <= OPEN, labels: [draughty]}
      gone:
    transitions:
      - {from: shut, to: open, receive: unlock, do: x = 0; uses++}
      - {from: open, to: shut, guard: x >= 3s}
