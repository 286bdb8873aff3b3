# The invariant is false at the start, and the message names it.
variables: {fuel: 0..3}
automata: {Engine: {locations: {running: {invariant: fuel > 0}}}}
properties: {safe: {formula: G fuel == 0, expect: vacuous}}
