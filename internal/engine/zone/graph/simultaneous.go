package graph

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// In a simultaneous step, all statements read the state before it. So what each enabled edge writes
// is worked out once, as its Effect, and a step is any set of actions whose effects agree. With the
// moves a (n = 1), b (n = 2) and c (x = 0), the steps are {}, {a}, {a, c}, {b}, {b, c} and {c}.

// coincide chooses any set of actions and an edge for each move, and makes the left-closed moves.
func (g *Generator) coincide(then func()) {
	g.combine(0, func() {
		g.ifObliged(func() {
			g.chooseEdges(0, func() { g.apply(model.LeftClosed, then) })
		})
	})
}

// combine adds any set of the actions that start with the enabled edges from this one on.
func (g *Generator) combine(from int, then func()) {
	g.Try(then)
	if g.Narrow && len(g.moves) > 0 {
		return
	}
	for i := from; i < len(g.enabled); i++ {
		e := &g.enabled[i]
		sendsToo := func(m Move) bool { return m.Sync.Direction == model.Send && m.Channel == e.Channel }
		if e.Sync.Direction != model.Send || !slices.ContainsFunc(g.moves, sendsToo) {
			g.act(e, func() { g.combine(i+1, then) })
		}
	}
}

// chooseEdges gives an edge to the moves from this one on, and then leaves the old state.
func (g *Generator) chooseEdges(from int, then func()) {
	for i := from; i < len(g.moves); i++ {
		first, last := g.edgesOf(g.moves[i].Enabled)
		g.moves[i].Edge = first
		if first != last && g.Running() {
			before := g.Save()
			g.chooseEdges(i+1, then)
			g.Restore(before)
			g.moves[i].Edge = last
		}
	}
	if !g.Stay(beforeStep) {
		return
	}
	for _, m := range g.moves {
		if m.Effect.Fault != nil {
			g.fault = m.Effect.Fault
		}
	}
	if !g.reportFault() && g.movesAgree() {
		then()
	}
}

// apply makes the moves that have this edge.
func (g *Generator) apply(edge model.Edge, then func()) {
	for _, m := range g.moves {
		if m.Edge != edge {
			continue
		}
		g.EditDiscrete()
		g.Locations[m.Automaton] = m.To
		for _, w := range m.Effect.Writes {
			g.Values[w.Variable] = w.Value
		}
		for _, set := range m.Effect.sets {
			g.setClock(set)
		}
	}
	g.classify(then)
}

// Effect is what a transition's statements do to the state before a simultaneous step.
type Effect struct {
	Writes []Write
	Fault  error // nil unless they meet one
	sets   []clockSet
}

// Write is the last value that some statements give a variable.
type Write struct {
	Variable model.VarID
	Value    int64
}

// effects is the memory behind the effects of all the enabled edges.
type effects struct {
	each     []Effect
	writes   []Write
	sets     []clockSet
	anyFault bool
}

func (g *Generator) findEffects() {
	all := &g.effects
	each := slices.Grow(all.each[:0], len(g.enabled))[:len(g.enabled)]
	*all = effects{each: each, writes: all.writes[:0], sets: all.sets[:0]}
	for i := range g.enabled {
		e := &g.enabled[i]
		e.Effect = &each[i]
		*e.Effect = Effect{}
		if e.do != nil {
			g.findEffect(e)
		}
	}
}

func (g *Generator) findEffect(e *Enabled) {
	all := &g.effects
	firstWrite, firstSet := len(all.writes), len(all.sets)
	before := g.Save()
	g.EditDiscrete()
	g.written, g.sets = g.written[:0], g.sets[:0]
	e.do(g)
	for _, id := range g.written {
		if g.System.Net.Variables[id].Role != model.Scratch {
			all.writes = append(all.writes, Write{id, g.Values[id]})
		}
	}
	for i, set := range g.sets {
		if !slices.ContainsFunc(g.sets[i+1:], func(later clockSet) bool { return later.clock == set.clock }) {
			all.sets = append(all.sets, set)
		}
	}
	*e.Effect = Effect{Writes: all.writes[firstWrite:], sets: all.sets[firstSet:], Fault: g.TakeFault()}
	all.anyFault = all.anyFault || e.Effect.Fault != nil
	g.Restore(before)
}

// clashes reports whether no step can hold both an enabled edge and the moves so far. A fault
// happens even in such a step, so where there may be one the question is left to movesAgree.
func (g *Generator) clashes(e *Enabled) bool {
	return !g.effects.anyFault && slices.ContainsFunc(g.moves, func(m Move) bool { return !m.Effect.agrees(e.Effect, true) })
}

// movesAgree finishes the work of clashes, once the edges are known.
func (g *Generator) movesAgree() bool {
	if !g.effects.anyFault && g.System.Net.Edges != model.Unrestricted {
		return true
	}
	for i, m := range g.moves {
		for _, other := range g.moves[:i] {
			if !m.Effect.agrees(other.Effect, m.Edge == other.Edge) {
				return false
			}
		}
	}
	return true
}

// agrees reports whether two moves can be in one step. They may write one variable only with the
// same value and the same edge, and set one clock only to the same value.
func (e *Effect) agrees(other *Effect, sameEdge bool) bool {
	for _, a := range e.Writes {
		for _, b := range other.Writes {
			if a.Variable == b.Variable && (a.Value != b.Value || !sameEdge) {
				return false
			}
		}
	}
	for _, a := range e.sets {
		for _, b := range other.sets {
			if a.clock == b.clock && a.ticks != b.ticks {
				return false
			}
		}
	}
	return true
}
