package random

import (
	"fmt"
	"strings"
)

// Template returns the YAML of a network with two or three instances of P, in locations a, b and c,
// and perhaps a Boss. Most such networks treat the instances alike; some single one out, subtly.
func (s Source) Template() string {
	var b strings.Builder
	fmt.Fprintf(&b, "semantics: %s\n", OneOf(s, "simultaneous", "interleaved"))
	fmt.Fprintf(&b, "edges: %s\n", OneOf(s, "left-closed", "right-closed", "unrestricted"))
	fmt.Fprintf(&b, "liveness: %s\n", OneOf(s, "none", "none", "weak-transition", "strong-transition", "strong-guard"))
	fmt.Fprintf(&b, `constants: {N: %d}
variables:
  id: {range: 0..N, initial: %d}
  count: {range: 0..2}
  flag: {range: bool, index: 1..N}
channels:
  all: %s
  own: {kind: binary, index: 1..N}
automata:
  P:
    for: i in 1..N
    clocks: [x]
    variables:
      last: {range: 0..N}
      seen: {range: bool, index: 1..N}
    locations:
`, OneOf(s, 2, 3, 3), OneOf(s, 0, 0, 0, 0, 0, 1), OneOf(s, "binary", "broadcast", "multicast"))
	locations := []string{"a", "b", "c"}
	for _, l := range locations {
		fmt.Fprintf(&b, "      %s: {%s}\n", l, OneOf(s, "", "", "invariant: x <= 2", "invariant: x < 1"))
	}
	b.WriteString("    transitions:\n")
	boss := s.chance(3)
	for t := range 3 + s.below(2) {
		fmt.Fprintf(&b, "      - {from: %s, to: %s, guard: \"%s && %s\", do: \"%s; %s\"%s}\n",
			locations[t%3], locations[(t+1+t/3)%3], s.instanceGuard(), OneOf(s, "true", "true", "x > 1", "x <= 1", "x >= 2"),
			s.instanceStatement(), OneOf(s, "x = 0", "x = 0", s.instanceStatement()), s.instanceSync(boss))
	}
	if boss {
		fmt.Fprintf(&b, `  Boss:
    variables: {chosen: {range: 0..N}}
    locations: [free, busy]
    transitions:
      - {for: j in 1..N, from: free, to: busy, receive: "own[j]", do: "%s"}
      - {for: j in 1..N, from: busy, to: free, guard: "%s", send: "%s"}
`, OneOf(s, "chosen = j", "id = j", "flag[j] = true"), OneOf(s, "chosen == j", "!flag[j]", "true", "j > 1"), OneOf(s, "own[j]", "all"))
	}
	return b.String()
}

func (s Source) instanceGuard() string {
	if s.chance(25) {
		return OneOf(s, "id < i", "id == 1", "flag[1]", "x > i", "count == i", "id + 1 != i")
	}
	return OneOf(s, "true", "true", "true", "true", "id == 0", "id == i", "id != i", "last != id", "!flag[i]", "count < 2",
		"(id == 0 || !flag[id])", "(id == 0 || !seen[id])")
}

func (s Source) instanceStatement() string {
	if s.chance(40) {
		return OneOf(s, "id = i % N + 1", "id = 1", "count = i % 3")
	}
	return OneOf(s, "id = i", "id = i", "id = 0", "last = id", "flag[i] = !flag[i]", "count = (count + 1) % 3", "seen[i] = true", "x = 0", "x = 0")
}

func (s Source) instanceSync(boss bool) string {
	if boss && s.chance(3) {
		return OneOf(s, `, send: "own[i]"`, `, receive: "own[i]"`)
	}
	return OneOf(s, "", "", "", "", ", send: all", ", receive: all")
}
