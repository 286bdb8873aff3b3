package random

import "fmt"

// Model returns one or two automata that may jam, move without letting time pass, or come to a dead
// end. Their transitions may run the statements too, for whose names the caller adds declarations.
func (s Source) Model(statements ...string) Model {
	semantics := OneOf(s, "simultaneous", "interleaved")
	interleaved := semantics == "interleaved"
	m := Model{
		Semantics: semantics,
		Settings: []string{
			OneOf(s, "", "", "edges: right-closed", "edges: unrestricted"),
			OneOf(s, "", "", "", "", "liveness: weak-transition", "liveness: strong-transition", "liveness: weak-guard", "liveness: strong-guard"),
			"channels: {c: " + OneOf(s, "binary", "broadcast", "multicast") + "}",
		},
		Variables: []string{"n: 0..2"},
		Signals:   []string{"p"},
		Atoms:     []string{"A.l0", "A.l1", "A.l2", "A.l1", "A.l2", "(n == 0)", "(n == 2)", "p"},
		Automata:  []Automaton{s.automaton("A", interleaved, statements)},
	}
	second := s.automaton("B", interleaved, statements)
	if s.chance(2) {
		m.Automata = append(m.Automata, second)
	}
	return m
}

func (s Source) automaton(name string, interleaved bool, statements []string) Automaton {
	const locations = 3
	// One that must keep moving stops time unless it resets its clock often enough.
	hurried, forgetful := s.chance(3), s.chance(3)
	// One with a way out of each invariant does not jam.
	careful := s.chance(2)
	var timeouts []Transition
	a := Automaton{Name: name}
	for l := range locations {
		keys := OneOf(s, "invariant: x <= 1", "invariant: x <= 2", "invariant: x <= 3", "invariant: x < 2")
		if s.chance(8) && interleaved {
			keys = "urgent: true"
		}
		if !s.chance(3) && !hurried {
			keys = ""
		}
		a.Locations = append(a.Locations, fmt.Sprintf("l%d: {%s}", l, keys))
		if careful && keys != "" {
			timeouts = append(timeouts, Transition{From: l, To: (l + 1) % locations, Do: []string{"x = 0"}})
		}
	}
	a.Transitions = Some(s, 5, 4, func(index int) Transition {
		from := index % locations
		reset := OneOf(s, "", "x = 0", "x = 0", "x = 0")
		if forgetful {
			reset = ""
		}
		return Transition{
			From: from,
			To:   (from + OneOf(s, 1, 1, 0, 2)) % locations,
			Guards: []string{
				OneOf(s, "", "", "", "", "x >= 1", "x == 1", "x > 2", "x < 1"),
				OneOf(s, "", "", "", "", "", "p", "n == 0", "n == 2"),
			},
			Do:   []string{reset, OneOf(s, append([]string{"", "", "n = 2", "n = (n + 1) % 3"}, statements...)...)},
			Sync: OneOf(s, "", "", "", "", "", "", "send: c", "receive: c"),
		}
	})
	a.Transitions = append(a.Transitions, timeouts...)
	return a
}

// Lasso is the only run of an automaton A, which stays in l0, l1 and so on for fixed times.
type Lasso struct {
	Stays []int
	Back  int // the location that follows the last
}

// Lasso returns one with a short loop.
func (s Source) Lasso() Lasso {
	stay := func(int) int { return OneOf(s, 1, 2) }
	stays := append([]int{stay(0), stay(1)}, Some(s, 1, 2, stay)...)
	return Lasso{Stays: stays, Back: max(0, len(stays)-1-s.below(3))}
}

// Next returns the location that follows one.
func (l Lasso) Next(location int) int {
	if location+1 == len(l.Stays) {
		return l.Back
	}
	return location + 1
}

// Model returns the automaton, with a unit such as "s" after each time.
func (l Lasso) Model(semantics, unit string) Model {
	m := Model{Semantics: semantics}
	a := Automaton{Name: "A"}
	for i, stay := range l.Stays {
		m.Atoms = append(m.Atoms, fmt.Sprint("A.l", i))
		a.Locations = append(a.Locations, fmt.Sprintf("l%d: {invariant: x <= %d%s}", i, stay, unit))
		a.Transitions = append(a.Transitions, Transition{From: i, To: l.Next(i), Guards: []string{fmt.Sprint("x == ", stay, unit)}, Do: []string{"x = 0"}})
	}
	m.Automata = []Automaton{a}
	// With three atoms on every lasso, a formula takes as many choices on each.
	m.Atoms = append(m.Atoms, "A.l0")[:3]
	return m
}
