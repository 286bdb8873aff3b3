# Broadcasts, messages to oneself, and every fate of a message.
name: chatter
constants: {N: 3}
signals: [calm]
networks:
  net:
    delay: 1ms..4ms
    loss: not calm
    duplicates: true
    messages: {Hello: {round: 0..2}, Reminder: }
automata:
  Peer:
    for: i in 1..N
    clocks: [x]
    variables: {round: 0..2, heard: 0..2}
    locations:
      asleep:
      busy: {invariant: x <= 3ms, defers: [Reminder]}
      free:
    transitions:
      - name: greet
        from: [asleep, free]
        to: busy
        guard: round < 2
        do: round++; x = 0; send Hello(round) to Peer; send Reminder to Peer[i]
      - {from: busy, to: free, guard: x == 3ms}
      - {name: hear, from: [asleep, free], receive: Hello, do: heard = Hello.round}
      - {name: recall, from: free, receive: Reminder}
