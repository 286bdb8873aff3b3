package model

import "slices"

// Readers returns, for each clock, the places from which an automaton may come to compare it
// before it sets it. While no automaton is in one of them, the clock's value does not matter.
func (n *Network) Readers() [][]At {
	readers := make([][]At, len(n.Clocks))
	for a := range n.Automata {
		n.Automata[a].findReaders(func(c ClockID, location int) { readers[c] = append(readers[c], At{a, location}) })
	}
	return readers
}

// Upstream returns a function that walks from a location against the transitions that may leave a
// clock alone. So it visits the locations, that one included, from which the clock's value can
// survive until there. It goes no further back from a location for which visit returns false.
func (a *Automaton) Upstream() func(c ClockID, location int, visit func(location int) bool) {
	arriving := make([][]*Transition, len(a.Locations))
	for i, t := range a.Transitions {
		arriving[t.To] = append(arriving[t.To], &a.Transitions[i])
	}
	var walk func(ClockID, int, func(int) bool)
	walk = func(c ClockID, location int, visit func(int) bool) {
		if !visit(location) {
			return
		}
		for _, t := range arriving[location] {
			if !SurelySets(t.Do, c) {
				walk(c, t.From, visit)
			}
		}
	}
	return walk
}

func (a *Automaton) findReaders(found func(c ClockID, location int)) {
	type use struct {
		clock    ClockID
		location int
	}
	seen := map[use]bool{}
	upstream := a.Upstream()
	mark := func(c ClockID, location int) {
		upstream(c, location, func(l int) bool {
			if c == NoClock || seen[use{c, l}] {
				return false
			}
			seen[use{c, l}] = true
			found(c, l)
			return true
		})
	}
	for l, location := range a.Locations {
		for _, limit := range location.Invariant.Limits {
			mark(limit.Clock, l)
			mark(limit.Minus, l)
		}
	}
	for _, t := range a.Transitions {
		for _, clause := range t.Guard {
			for _, c := range clause.Clocks {
				mark(c.Clock, t.From)
				mark(c.Minus, t.From)
			}
		}
	}
}

// LiveClocks says for each clock whether its value can matter when the automata are in these
// locations: to one of them, or to some more comparisons that may be made at any time.
func (n *Network) LiveClocks(locations []int, more []Comparison) []bool {
	live := n.Compared(more)
	for c, places := range n.Readers() {
		live[c] = live[c] || slices.ContainsFunc(places, func(p At) bool { return locations[p.Automaton] == p.Location })
	}
	return live
}

// Compared says for each clock whether one of some comparisons reads it.
func (n *Network) Compared(comparisons []Comparison) []bool {
	compared := make([]bool, len(n.Clocks))
	for _, c := range comparisons {
		compared[c.Clock] = true
		if c.Minus != NoClock {
			compared[c.Minus] = true
		}
	}
	return compared
}
