# A takes the lock and B gives it back. Neither move can go alone.
semantics: interleaved
variables:
  lock: {range: 0..1}
automata:
  A:
    locations: [idle, holding]
    transitions:
      - {from: idle, to: holding, do: lock = 1}
  B:
    locations: [idle, freed]
    transitions:
      - {from: idle, to: freed, guard: lock == 1, do: lock = 0}
  C:
    locations: [idle, half, done]
    transitions:
      - {from: idle, to: half}
      - {from: half, to: done, guard: lock == 0}
