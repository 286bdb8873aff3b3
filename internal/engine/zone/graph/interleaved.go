package graph

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// interleave takes each action, where no action of a higher priority is possible.
func (g *Generator) interleave(then func()) {
	g.actions(func() {
		g.ifObliged(func() {
			g.Avoid(g.outranked(), symbolic.Now, func() { g.perform(then) })
		})
	})
}

// unrankedSteps is Enable and Steps, without priorities and without the faults of the guards.
func (g *Generator) unrankedSteps(then func()) {
	g.enabled = g.appendEnabled(g.enabled[:0], false)
	g.fault = nil
	g.actions(func() { g.perform(then) })
}

// actions chooses an internal move or a synchronisation, whatever its priority.
func (g *Generator) actions(then func()) {
	committed := g.urgency() == model.Committed
	isCommitted := func(m Move) bool { return g.location(m.Automaton).urgency == model.Committed }
	for i := range g.enabled {
		g.act(&g.enabled[i], func() {
			if !committed || slices.ContainsFunc(g.moves, isCommitted) {
				then()
			}
		})
	}
}

// perform runs the statements of the moves one after the other, and enters their targets.
func (g *Generator) perform(then func()) {
	g.EditDiscrete()
	g.sets = g.sets[:0]
	for _, m := range g.moves {
		if m.do != nil && g.fault == nil {
			m.do(g)
		}
	}
	if g.reportFault() {
		return
	}
	for _, set := range g.sets {
		g.setClock(set)
	}
	for _, m := range g.moves {
		g.Locations[m.Automaton] = m.To
	}
	g.classify(then)
}

// rival is an action that holds back those of a lower rank wherever it is possible. If it needs
// x >= 2, then they are taken only from the part of the zone with x < 2.
type rival struct {
	rank  [2]int
	where []dbm.Constraint
}

// findRivals lists the actions that can be completed. One that faults holds nothing back.
func (g *Generator) findRivals() {
	if !g.System.prioritised {
		return
	}
	g.rivals = g.rivals[:0]
	fork := g.Fork()
	fork.unrankedSteps(func() {
		if fork.Admit() {
			g.rivals = append(g.rivals, rival{fork.rank(), fork.Precondition()})
		}
	})
	g.Fail(fork.Err())
}

// rank is the priority of the step's channel, and then the highest among its automata.
func (g *Generator) rank() [2]int {
	net, first := g.System.Net, g.moves[0]
	rank := [2]int{net.InternalPriority, net.Automata[first.Automaton].Priority}
	if first.Sync.Direction == model.Send {
		rank[0] = net.Channels[first.Channel].Priority
	}
	for _, m := range g.moves {
		rank[1] = max(rank[1], net.Automata[m.Automaton].Priority)
	}
	return rank
}

// outranked lists where the chosen action is held back.
func (g *Generator) outranked() (where [][]dbm.Constraint) {
	for _, r := range g.rivals {
		if own := g.rank(); slices.Compare(r.rank[:], own[:]) > 0 {
			where = append(where, r.where)
		}
	}
	return where
}
