package graph

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Under interleaved semantics a signal is a variable, and a change of it is a step of its own.
// Under simultaneous semantics it may have any value at any instant, so it is symbolic.Unknown
// until something reads it, and only then do the successors split in two.
//
// Under either, a signal can be held: it then keeps its value for the rest of the run.

// Choose gives a value to each of these signals that has none yet.
func (g *Generator) Choose(signals []model.VarID, then func()) {
	for i, id := range signals {
		if g.Values[id] != symbolic.Unknown {
			continue
		}
		for value := int64(0); value <= 1 && g.Running(); value++ {
			before := g.Save()
			g.Write(int(id), value)
			g.Choose(signals[i+1:], then)
			g.Restore(before)
		}
		return
	}
	then()
}

// SignalsOf lists the signals that an automaton's transitions read where it is.
func (g *Generator) SignalsOf(automaton int) []model.VarID { return g.location(automaton).signals }

// SignalsRead joins the lists of SignalsOf for all automata.
func (g *Generator) SignalsRead() (all []model.VarID) {
	if len(g.System.signals) == 0 {
		return nil
	}
	for a := range g.Locations {
		all = append(all, g.SignalsOf(a)...)
	}
	return all
}

// Hold keeps some signals at the values that they have.
func (g *Generator) Hold(signals []model.VarID) {
	for i, id := range g.System.signals {
		if slices.Contains(signals, id) {
			g.Write(g.System.heldSlots+i, g.Values[id]+1)
		}
	}
}

// heldValue returns the value at which the i-th signal is held, or symbolic.Unknown.
func (g *Generator) heldValue(i int) int64 { return g.Values[g.System.heldSlots+i] - 1 }

// ForgetSignals lets the signals of a simultaneous network be chosen afresh, unless they are held.
func (g *Generator) ForgetSignals() {
	if g.System.interleaved {
		return
	}
	for i, id := range g.System.signals {
		g.Write(int(id), g.heldValue(i))
	}
}

// LeaveInstant is ForgetSignals right after a simultaneous step. Edge still gives their old values.
func (g *Generator) LeaveInstant(then func()) {
	for i, id := range g.System.signals {
		g.Write(g.System.seenSlots+i, g.Values[id])
	}
	g.ForgetSignals()
	g.pastInstant = true
	then()
	g.pastInstant = false
}

// Flips takes each interleaved step that changes one signal. It leaves the state as it was.
func (g *Generator) Flips(then func()) {
	if len(g.System.signals) == 0 || g.urgency() == model.Committed {
		return
	}
	for i, id := range g.System.signals {
		if g.heldValue(i) == symbolic.Unknown {
			before := g.Save()
			g.Write(int(id), 1-g.Values[id])
			then()
			g.Restore(before)
		}
	}
}

// AnySignals chooses all the values that the signals of an interleaved network can change to
// before time passes or an automaton moves. It leaves the state as it was.
func (g *Generator) AnySignals(then func()) {
	before := g.Save()
	if g.urgency() != model.Committed {
		for _, id := range g.System.signals {
			g.Write(int(id), symbolic.Unknown)
		}
	}
	g.Choose(g.System.signals, then)
	g.Restore(before)
}
