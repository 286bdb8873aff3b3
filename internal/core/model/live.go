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

func (a *Automaton) findReaders(found func(c ClockID, location int)) {
	type use struct {
		clock    ClockID
		location int
	}
	arriving := make([][]*Transition, len(a.Locations))
	for i, t := range a.Transitions {
		arriving[t.To] = append(arriving[t.To], &a.Transitions[i])
	}
	seen := map[use]bool{}
	var mark func(ClockID, int)
	mark = func(c ClockID, location int) {
		if c == NoClock || seen[use{c, location}] {
			return
		}
		seen[use{c, location}] = true
		found(c, location)
		for _, t := range arriving[location] {
			if !SurelySets(t.Do, c) {
				mark(c, t.From)
			}
		}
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
