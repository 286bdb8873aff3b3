package random

import "fmt"

// Voters returns the YAML of three instances of P. Each goes from a to b with a broadcast that names
// one of them, and the receivers change the elements of votes that it picks, and their own. Whether
// their order matters mostly depends on whom the sender has named.
func (s Source) Voters() string {
	names := "asker = i"
	if s.chance(2) {
		names = OneOf(s, "other = asker; asker = i", "asker = j", "asker = i; if other != 0 { asker = other }; other = i", "if votes[i] == 0 { asker = i }")
	}
	picked := OneOf(s, "votes[asker]++", "votes[asker]++", "votes[asker]--", "votes[asker] = 0", "votes[asker] = 1")
	own := OneOf(s, "votes[i] = 0", "votes[i] = 0", "votes[i] = 1", "votes[i]--", "votes[i] = -votes[i]")
	if s.chance(4) {
		own += OneOf(s, "; asker = i", "; asker = other", "; votes[other]++", "; if votes[asker] == 1 { votes[i]++ }")
	}
	return fmt.Sprintf(`semantics: interleaved
variables: {asker: 0..3, other: 0..3, votes: {range: -20..20, index: 0..3}}
channels: {all: %s}
automata:
  P:
    for: i in 1..3
    locations: [a, b]
    transitions:
      - {for: j in 1..3, from: a, to: b, guard: j != i, send: all, do: "%s"}
      - {from: a, receive: all, do: "%s; %s"}
      - {from: b, receive: all, do: "%s"}
`, OneOf(s, "broadcast", "broadcast", "multicast"), names, picked, own, OneOf(s, picked+"; "+own, picked+"; "+own, own, picked))
}
