# One instant without p is enough, and the signals can go on to meet the assumption.
signals: [p, u]
assume: ["G F u && G F p"]
automata: {A: {locations: [idle]}}
properties:
  always: {formula: G p, expect: violated}
