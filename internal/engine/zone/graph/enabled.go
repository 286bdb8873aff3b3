package graph

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Enabled is an enabled edge: a transition, with one clause of its guard that the locations and
// values leave open. Whether it can be taken still depends on the clocks, and on its partners.
type Enabled struct {
	*transition
	Automaton int
	Number    int              // its position among the enabled edges of the state
	Channel   int              // if it synchronises
	Clocks    []dbm.Constraint // what the clause asks of the zone
	Effect    *Effect          // under simultaneous semantics
}

// Hears reports whether e could receive what a sender sends.
func (e *Enabled) Hears(sender *Enabled) bool {
	return e.Sync.Direction == model.Receive && e.Channel == sender.Channel && e.Automaton != sender.Automaton
}

// Enable evaluates the guards of the state, which is the first stage of a step. Under simultaneous
// semantics it does so for each value of the signals that they read. If a guard faults, it reports
// that and does not go on.
func (g *Generator) Enable(then func()) {
	if g.System.interleaved {
		g.enabled = g.appendEnabled(g.enabled[:0], false)
		g.watch()
		if !g.reportFault() {
			g.findRivals()
			then()
		}
		return
	}
	g.Choose(g.SignalsRead(), func() {
		g.enabled = g.appendEnabled(g.enabled[:0], false)
		if !g.reportFault() {
			g.findEffects()
			then()
		}
	})
}

// Enabled returns what Enable has found, by automaton and then by transition.
func (g *Generator) Enabled() []Enabled { return g.enabled }

// appendEnabled evaluates the guards of the state, or only those on urgent channels.
func (g *Generator) appendEnabled(list []Enabled, onlyUrgent bool) []Enabled {
	committed := g.System.interleaved && g.urgency() == model.Committed
	for a := range g.Locations {
		l := g.location(a)
		for i := range l.transitions {
			t := &l.transitions[i]
			heldBack := committed && t.Sync.Direction == model.Internal && l.urgency != model.Committed
			if !heldBack && (t.urgent || !onlyUrgent) {
				list = g.appendClauses(list, a, t)
			}
		}
	}
	return list
}

func (g *Generator) appendClauses(list []Enabled, automaton int, t *transition) []Enabled {
	for i := range t.clauses {
		clause := &t.clauses[i]
		if clause.open(g) == 0 {
			continue
		}
		first := len(g.Scratch)
		possible := true
		for j := range clause.clocks {
			possible = g.Resolve(&clause.clocks[j]) && possible // each is evaluated, for its faults
		}
		channel := t.Sync.First
		if t.offset != nil {
			channel += int(t.offset(g))
		}
		if possible && g.fault == nil {
			list = append(list, Enabled{transition: t, Automaton: automaton, Number: len(list), Channel: channel, Clocks: g.Scratch[first:]})
		}
	}
	return list
}

// watch evaluates the watched expressions, for their faults.
func (g *Generator) watch() {
	for _, e := range g.System.watched {
		e(g)
	}
}

// Watch reports a fault of the watched expressions in the state as it is.
func (g *Generator) Watch() {
	g.watch()
	g.reportFault()
}

// Inspect reports the faults of the guards and of the watched expressions, under any signals.
// It is for the state that a simultaneous step has just entered, which a run may never leave.
func (g *Generator) Inspect() {
	for a := range g.Locations {
		l := g.location(a)
		if !l.mayFault {
			continue
		}
		g.Choose(l.signals, func() {
			for i := range l.transitions {
				g.appendClauses(make([]Enabled, 0, 2), a, &l.transitions[i])
			}
			g.reportFault()
		})
	}
	if len(g.System.watched) > 0 {
		g.Choose(g.System.signals, g.Watch)
	}
}
