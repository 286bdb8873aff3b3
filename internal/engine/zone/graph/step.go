package graph

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A step is made of actions: an internal move, or a sender with its receivers. An interleaved step
// has one, and a simultaneous step any number. This file builds one action, a move at a time.
// Each guard is applied to the zone as its move joins, so that a hopeless choice is dropped before
// anything is built on it.

// Move is an enabled edge that is part of the step.
type Move struct {
	*Enabled
	Edge model.Edge // under simultaneous semantics
}

// Model returns the move as a run has it.
func (m Move) Model() model.Move {
	return model.Move{Automaton: m.Automaton, Transition: m.index, Edge: m.Edge}
}

// Moves returns the moves of the step so far. Each sender comes before its receivers.
func (g *Generator) Moves() []Move { return g.moves }

// MoveOf returns an automaton's move in the step so far, or nil.
func (g *Generator) MoveOf(automaton int) *Move {
	if i := g.moving[automaton]; i > 0 {
		return &g.moves[i-1]
	}
	return nil
}

// Steps takes each step that the enabled edges allow, up to the state that is seen at its instant.
// Under simultaneous semantics the first has no moves. It leaves the state as it was.
func (g *Generator) Steps(then func()) {
	if g.System.interleaved {
		g.interleave(then)
	} else {
		g.coincide(then)
	}
}

// AfterInstant makes the moves of a step that are not seen at its instant: the right-closed ones.
func (g *Generator) AfterInstant(then func()) {
	if g.System.interleaved {
		then()
	} else {
		g.apply(model.RightClosed, then)
	}
}

// Admit applies the invariants of the state that a step enters, and reports whether any of it is left.
func (g *Generator) Admit() bool {
	if g.System.interleaved {
		return g.Stay(AsWritten)
	}
	return g.Stay(afterStep)
}

// AnyStep takes each whole step with a move in it that the guards and invariants allow. It asks only
// whether something can move, so it ignores priorities, and lets interleaved signals change first.
func (g *Generator) AnyStep(then func()) {
	finish := func() {
		if len(g.moves) == 0 {
			return
		}
		g.AfterInstant(func() {
			if g.Admit() {
				then()
			}
		})
	}
	if g.System.interleaved {
		g.AnySignals(func() { g.unrankedSteps(finish) })
	} else {
		g.Enable(func() { g.Steps(finish) })
	}
}

// act adds to the step each action that starts with an enabled edge.
func (g *Generator) act(e *Enabled, then func()) {
	switch {
	case e.Sync.Direction == model.Receive:
	case e.Sync.Direction == model.Internal:
		g.take(e, then)
	case g.System.Net.Channels[e.Channel].Kind == model.Broadcast:
		g.take(e, func() { g.broadcast(e, g.enabled, then) })
	case isHeard(e, g.enabled):
		g.take(e, func() { g.deliver(e, g.enabled, then) })
	}
}

func isHeard(sender *Enabled, among []Enabled) bool {
	for i := range among {
		if among[i].Hears(sender) {
			return true
		}
	}
	return false
}

// take adds one move to the step. It leaves the state as it was.
func (g *Generator) take(e *Enabled, then func()) {
	if g.moving[e.Automaton] != 0 || g.Skip != nil && g.Skip(e) || !g.System.interleaved && g.clashes(e) || !g.Running() {
		return
	}
	before := g.Save()
	if g.ConstrainAll(e.Clocks) {
		g.moves = append(g.moves, Move{Enabled: e})
		g.moving[e.Automaton] = len(g.moves)
		then()
		g.moving[e.Automaton] = 0
		g.moves = g.moves[:len(g.moves)-1]
	}
	g.Restore(before)
}

// deliver adds one receiver, or on a multicast channel one or more.
func (g *Generator) deliver(sender *Enabled, among []Enabled, then func()) {
	for i := range among {
		if !among[i].Hears(sender) {
			continue
		}
		g.take(&among[i], func() {
			if g.System.Net.Channels[sender.Channel].Kind != model.Multicast {
				then()
				return
			}
			g.Try(then)
			g.deliver(sender, among[i+1:], then)
		})
	}
}

// broadcast adds each automaton as a receiver, or else keeps to where none of its guards holds.
func (g *Generator) broadcast(sender *Enabled, among []Enabled, then func()) {
	for len(among) > 0 && !among[0].Hears(sender) {
		among = among[1:]
	}
	if len(among) == 0 {
		then()
		return
	}
	end := 1
	for end < len(among) && among[end].Automaton == among[0].Automaton {
		end++
	}
	rest := func() { g.broadcast(sender, among[end:], then) }
	guards := make([][]dbm.Constraint, 0, 4)
	for i := range among[:end] {
		if e := &among[i]; e.Hears(sender) {
			g.take(e, rest)
			guards = append(guards, e.Clocks)
		}
	}
	g.Avoid(guards, symbolic.Now, rest)
}
