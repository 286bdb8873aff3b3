package product

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A run that halts goes on in the imagination: its automata stay where they are, whatever their
// invariants say, while time and the signals go on and the testers keep reading. It may halt
//
//   - once it has met its goal, so that the signals can still meet the assumptions; or
//   - where it hangs, to see whether the formula holds only because time stops.
//
// Take `G (request -> F[0,5] reply)`, in a network that stops time for good right after a request.
// No real run violates it, as no real run gets that far. The run that halts there lets 5 units pass
// without a reply, and so shows the violation.
//
// A hang may depend on the signals staying as they are. Those signals are held from then on.

// mayHalt halts the run in the state, in each way that the options allow.
func (p *Generator) mayHalt(then func()) {
	owes := func(m machine) bool { return m.retired != 0 && m.stateIn(p.g.Values).owes }
	switch {
	case p.g.IsHalted():
	case p.Hangs != nil:
		p.hang(then)
	case p.system.Options.Halting.WhenSettled && !slices.ContainsFunc(p.system.machines, owes):
		p.halt(then)
	}
}

// mayHaltAtOnce is mayHalt for the state that a simultaneous step has just entered, in which
// perhaps no time can pass.
func (p *Generator) mayHaltAtOnce(then func()) {
	switch {
	case p.g.IsHalted():
	case p.Hangs != nil:
		p.hang(then)
	case p.system.entered != nil && p.g.Stay(graph.AsWritten):
		p.evaluator.Satisfy(p.system.entered, symbolic.Now, func() { p.halt(then) })
	}
}

// halt halts a run that has met its goal.
func (p *Generator) halt(then func()) {
	p.g.Halt()
	p.retire()
	then()
}

// retires reports whether a halt relieves a tester.
func (s *System) retires(id tester.ID) bool {
	if id < s.Options.Testers.Assumed {
		return s.Options.Halting.WhenSettled
	}
	return s.Options.Halting.EndsAssumptions
}

func (p *Generator) retire() {
	for _, m := range p.system.machines {
		if m.retired != 0 {
			p.g.Write(m.slot, m.retired)
		}
	}
}

// hang halts the run in each part of the zone in which it hangs.
func (p *Generator) hang(then func()) {
	g := p.g
	for a := range g.Locations {
		suspect := p.system.suspects[a][g.Locations[a]]
		if suspect == nil {
			continue
		}
		for _, signals := range p.signalsToHold(a) {
			before := g.Save()
			p.evaluator.Satisfy(suspect, symbolic.Now, func() {
				g.Choose(signals, func() { p.hangHolding(a, signals, then) })
			})
			g.Restore(before)
		}
	}
}

// signalsToHold lists the sets of signals on which a hang may depend: none, those that the
// automaton waits for, and those that any does. The fewer are held, the more assumptions can be met.
func (p *Generator) signalsToHold(automaton int) [][]model.VarID {
	return slices.CompactFunc([][]model.VarID{nil, p.g.SignalsOf(automaton), p.g.SignalsRead()}, slices.Equal)
}

func (p *Generator) hangHolding(automaton int, signals []model.VarID, then func()) {
	g := p.g
	g.Hold(signals)
	parts, err := p.Hangs(g, automaton)
	g.Fail(err)
	for _, part := range parts {
		g.Try(func() {
			if g.Running() && g.ConstrainAll(part) {
				g.Halt()
				then()
			}
		})
	}
}
