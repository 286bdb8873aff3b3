# Not a model: the transition leads to no location.
automata:
  Lamp:
    locations: [off]
    transitions:
      - {from: off, to: of}
