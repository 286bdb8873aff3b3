# Small cases at the edges of what a network does. The constant CASE picks what Sender sends.
name: corners
constants: {CASE: 0, TWICE: false, CAPACITY: 4}
variables: {level: 0..3}
networks:
  net:
    delay: 2..3
    duplicates: TWICE
    order: fifo
    capacity: CAPACITY
    messages: [Late, Raise, Job, Note, Again]
automata:
  Sender:
    locations: {start: {urgent: true}, done: }
    transitions:
      - from: start
        to: done
        do: |
          switch CASE {
          case 1: send Late to Receiver
          case 2: send Raise to Receiver; send Raise to Receiver
          case 3: send Job to Receiver; send Note to Receiver
          case 4: send Note to Receiver
          case 5: send Again to Receiver
          }
  Guard:
    locations: {watching: {invariant: level < 2}}
  Receiver:
    clocks: [x]
    variables: {notes: 0..2}
    locations: {busy: {defers: [Job]}, hurried: {invariant: x <= 1}, free: , working: }
    transitions:
      - {from: busy, to: hurried, receive: Late}
      - {from: hurried, to: busy}
      - {from: busy, receive: Raise, do: level++}
      - {name: note, from: busy, receive: Note, do: notes++}
      - {from: busy, to: free, guard: notes > 0 && x >= 4 && CASE == 3}
      - {from: free, to: working, receive: Job}
      - {name: echo, from: busy, receive: Again, do: send Again to Receiver}
properties:
  dropped-if-its-own-invariant-forbids: {formula: G !timelock, constants: {CASE: 1}}
  dropped-if-another-invariant-forbids: {formula: G !timelock, constants: {CASE: 2}}
  taken-while-it-allows: {formula: "F[0,3] level == 1", constants: {CASE: 2}}
  a-waiting-message-holds-up-no-other: {formula: "F[0,3] Receiver.note", constants: {CASE: 3}}
  and-arrives-at-once: {formula: "G (Receiver.free -> F[0,0.5] Receiver.working)", constants: {CASE: 3}}
  once: {formula: G Receiver.notes < 2, constants: {CASE: 4}}
  twice: {formula: G Receiver.notes < 2, constants: {CASE: 4, TWICE: true}, expect: violated}
  both-in-time: {formula: "G(3,inf) !Receiver.note", constants: {CASE: 4, TWICE: true}}
  a-message-to-itself-needs-one-place: {formula: "G F[0,3] Receiver.echo", constants: {CASE: 5, CAPACITY: 1}}
  for-ever: {formula: F G !Receiver.echo, constants: {CASE: 5}, expect: violated}
  two-need-two: {formula: G level < 2, constants: {CASE: 2, CAPACITY: 1}, expect: fault}
  is-stuck-only-at-the-end: {formula: G (deadlock -> Sender.done), constants: {CASE: 2}}
