package random

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Apart takes so many choices from s at once, for a generator whose need for them varies. What is
// drawn from s afterwards then stays the same while that generator's result shrinks. When they are
// used up, each further choice is the first.
func (s Source) Apart(choices int) Source {
	const grain = 64
	tape := make([]int, choices)
	for i := range tape {
		tape[i] = s(grain)
	}
	return func(n int) int {
		if len(tape) == 0 {
			return 0
		}
		choice := tape[0] * n / grain
		tape = tape[1:]
		return choice
	}
}

// ShrinkableNetwork is Network with a few parts left out. Lowering one of Network's own choices
// changes all that follows it, whereas shrinking can leave out more of these parts one by one.
func (s Source) ShrinkableNetwork(features Features) *model.Network {
	const odds = 32
	const mostAutomata, mostLocations, mostTransitions = 3, 3, 5
	drops := make([][mostLocations + 4*mostTransitions]bool, mostAutomata)
	for a := range drops {
		for i := range drops[a] {
			drops[a][i] = s(odds) == 0
		}
	}
	net := s.Apart(300).Network(features)
	for a := range net.Automata {
		thin(&net.Automata[a], drops[a][:mostLocations], drops[a][mostLocations:])
	}
	return net
}

// thin reads one choice for each location, and four for each transition.
func thin(a *model.Automaton, ofLocations, ofTransitions []bool) {
	for i := range a.Locations {
		if ofLocations[i] {
			a.Locations[i] = model.Location{Name: a.Locations[i].Name}
		}
	}
	drops := slices.Collect(slices.Chunk(ofTransitions, 4))
	var kept []model.Transition
	for i, t := range a.Transitions {
		whole, guard, sync, do := drops[i][0], drops[i][1], drops[i][2], drops[i][3]
		if guard {
			t.Guard = model.Guard{{If: model.True}}
		}
		if sync {
			t.Sync = model.Sync{}
		}
		if do {
			t.Do = model.Seq{}
		}
		if !whole {
			kept = append(kept, t)
		}
	}
	a.Transitions = kept
}
