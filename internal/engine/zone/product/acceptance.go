package product

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// An acceptance set is a kind of edge that a loop must take at least once in each round. There is
// one for each tester that can put off a promise (the edges on which it does not), one for time
// under interleaved semantics (the delays), and those of the network's liveness conditions. With
// strong-transition liveness and three automata, a loop for `F q` has four: "it does not wait for q",
// and "automaton i moves" for each i.

// Loops says which loops a search wants, and so which acceptance sets there are.
type Loops int

// The kinds of Loops.
const (
	NoLoops    Loops = iota
	LiveLoops        // time passes, and the network's liveness conditions are met
	TimedLoops       // time passes
	ZenoLoops        // something moves, whether or not time passes
)

// acceptance numbers the acceptance sets.
type acceptance struct {
	count  int
	time   int     // of a delay that is not empty, or noSet
	moved  [][]int // for each automaton, those of its moves
	guards [][]int // and those of a step at which a guard of it holds; nil if there are none at all
}

const noSet = -1

func (s *System) addSet() int {
	if s.Options.Loops == NoLoops {
		return noSet
	}
	s.acceptance.count++
	return s.acceptance.count - 1
}

func (s *System) addLivenessSets() {
	net, sets := s.Network.Net, &s.acceptance
	sets.moved = make([][]int, len(net.Automata))
	sets.time = noSet
	if s.Network.IsInterleaved() && s.Options.Loops != ZenoLoops {
		sets.time = s.addSet()
	}
	var conditions []model.Liveness
	switch s.Options.Loops {
	case LiveLoops:
		conditions = net.Liveness
	case ZenoLoops:
		conditions = []model.Liveness{model.WeakTransition}
	}
	if slices.ContainsFunc(conditions, model.Liveness.OnGuards) {
		sets.guards = make([][]int, len(net.Automata))
	}
	for _, condition := range conditions {
		set := noSet
		if !condition.Strong() {
			set = s.addSet()
		}
		for a := range net.Automata {
			if condition.Strong() {
				set = s.addSet()
			}
			sets.moved[a] = append(sets.moved[a], set)
			if condition.OnGuards() {
				sets.guards[a] = append(sets.guards[a], set)
			}
		}
	}
}

// AcceptanceSets returns how many there are.
func (s *System) AcceptanceSets() int { return s.acceptance.count }

// SetsOf returns the acceptance sets that an automaton's moves are in, one for each liveness condition.
func (s *System) SetsOf(automaton int) []int { return s.acceptance.moved[automaton] }

// accept puts the edge in some acceptance sets.
func accept(g *graph.Generator, sets ...int) {
	for _, set := range sets {
		if set != noSet {
			g.Note(symbolic.Accept, set)
		}
	}
}

func (p *Generator) acceptMoves() {
	for _, m := range p.g.Moves() {
		if !m.IsPassive() {
			accept(p.g, p.system.acceptance.moved[m.Automaton]...)
		}
	}
}

// excuseLiveness lets a run that has halted meet every liveness condition.
func (p *Generator) excuseLiveness() {
	if p.g.IsHalted() {
		for _, sets := range p.system.acceptance.moved {
			accept(p.g, sets...)
		}
	}
}

// showGuards puts the edge in the sets of the guards that hold whatever the clocks, and of at most
// one other, to whose part of the zone it then keeps. One is enough, since the rounds of a loop can
// take turns.
func (p *Generator) showGuards(then func()) {
	g, guards := p.g, p.system.acceptance.guards
	if guards == nil {
		then()
		return
	}
	shown := make([]bool, len(guards))
	for _, e := range g.Enabled() {
		if len(e.Clocks) == 0 && !shown[e.Automaton] && !e.IsPassive() {
			shown[e.Automaton] = true
			accept(g, guards[e.Automaton]...)
		}
	}
	if slices.Contains(shown, true) {
		g.Note(symbolic.Witness, 0)
	}
	g.Try(then)
	for _, e := range g.Enabled() {
		g.Try(func() {
			if !shown[e.Automaton] && !e.IsPassive() && g.ConstrainAll(e.Clocks) {
				accept(g, guards[e.Automaton]...)
				g.Note(symbolic.Witness, 0)
				then()
			}
		})
	}
}

// Label tells what the edge does for a loop: the acceptance sets that it is in, the clocks that it
// bounds from above, and the clocks that it sets. A Zeno loop need not mind what it bounds.
func (p *Generator) Label(accepts, bounds, sets func(int)) {
	for _, op := range p.g.Trail {
		switch {
		case op.Kind == symbolic.Accept:
			accepts(op.I)
		case op.Kind == symbolic.Set, op.Kind == symbolic.Copy:
			sets(op.I)
		case op.Kind == symbolic.Check && !op.IsLower() && p.system.Options.Loops != ZenoLoops:
			bounds(op.I)
		}
	}
}

// IsTransient reports whether the testers rule out an accepted loop through the state.
func (p *Generator) IsTransient() bool {
	return slices.ContainsFunc(p.system.machines, func(m machine) bool { return m.stateIn(p.g.Values).transient })
}

// Owes reports whether a tester has a promise open. If none has, the path so far is accepted.
func (p *Generator) Owes() bool {
	return p.isHalfway() || slices.ContainsFunc(p.system.machines, func(m machine) bool { return m.stateIn(p.g.Values).owes })
}
