package abstraction

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
)

// Two members of a group are twins in a state that exchanging them leaves as it is. Steps that
// differ only in which twin does what lead to the same packed state, so one order is enough: those
// that start an action come first, and then the receivers, by the locations that they go to.
// Of ten idle processes that could each make the same move, only the first is tried.

// noTwin is the elder of an automaton that has no twin just before it.
const noTwin = -1

// FindTwins looks at the state whose successors are next, so that the generator skips the steps
// that are out of order. Call it before each expansion.
func (a *Abstractor) FindTwins() {
	for _, s := range a.sorters {
		s.describe(a.g.Discrete)
		for i := 1; i < len(s.Members); i++ {
			elder, younger := s.Members[i-1].Automata[0], s.Members[i].Automata[0]
			a.elders[younger] = noTwin
			if elder < younger && s.traits[i-1] == s.traits[i] && a.g.Running() && a.areTwins(s, i-1, i) {
				a.elders[younger] = elder
			}
		}
	}
}

// isOutOfOrder reports whether a step with an enabled edge in it would have some twins out of order.
func (a *Abstractor) isOutOfOrder(e *graph.Enabled) bool {
	elder := a.elders[e.Automaton]
	if elder == noTwin {
		return false
	}
	receives := e.Sync.Direction == model.Receive
	first := a.g.MoveOf(elder)
	if first == nil {
		return !receives
	}
	return first.Sync.Direction == model.Receive && (!receives || first.To > e.To)
}

func (a *Abstractor) areTwins(s *sorter, first, second int) bool {
	for i := range s.to {
		s.to[i] = i
	}
	s.to[first], s.to[second] = second, first
	s.permute()
	g, p := a.g, s.permutation
	if !g.Zone.IsInvariant(s.origins) {
		return false
	}
	for automaton, image := range p.Automata {
		if g.Locations[image] != g.Locations[automaton] {
			return false
		}
	}
	for id, image := range p.Variables {
		if a.system.net.Variables[id].Role != model.Scratch && g.Values[image] != p.Value(model.VarID(id), g.Values[id]) {
			return false
		}
	}
	return !slices.ContainsFunc(s.classes, func(c movingClass) bool { return g.Values[c.image] != g.Values[c.ID] })
}
