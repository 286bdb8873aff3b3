# The worker can crash, at once. An assumption about a signal that nothing reads must not hide that.
liveness: weak-transition
signals: [unrelated]
assume: ["G !unrelated"]
automata:
  Worker:
    locations: [running, crashed]
    transitions:
      - {from: running, to: running}
      - {from: running, to: crashed}
properties:
  never-crashes: {formula: "G !Worker.crashed", expect: violated}
  can-crash: {reach: Worker.crashed}
