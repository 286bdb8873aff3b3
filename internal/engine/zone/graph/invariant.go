package graph

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Reading is how the invariants are read at their very bounds. Simultaneous semantics needs several:
// an automaton with the invariant x < 2 may wait until x = 2, if it leaves then by a left-closed edge.
// A difference of two clocks does not change with time, so it is always read as written.
type Reading uint8

// The readings.
const (
	AsWritten Reading = iota
	Weakly            // with <= for < and >= for >
	Inside            // with < for <= and > for >=, as strictly inside a delay

	onwards    // as written, and it holds in the time that follows
	beforeStep // as each automaton's part in the simultaneous step asks, in the state that it leaves
	afterStep  // likewise, in the state that it enters
)

// AtRest returns the reading that holds wherever a delay can end.
func (s *System) AtRest() Reading {
	if s.interleaved {
		return AsWritten
	}
	return Weakly
}

// readingFor resolves beforeStep and afterStep for one automaton. The invariant of a location
// that is not seen at the step's instant need only hold weakly.
func (g *Generator) readingFor(automaton int, r Reading) Reading {
	if r < beforeStep {
		return r
	}
	m := g.MoveOf(automaton)
	switch {
	case m == nil && r == beforeStep:
		return AsWritten // even if lenient: time never gets to the end of a strict invariant that nobody leaves
	case m == nil && g.Lenient:
		return Weakly
	case m == nil:
		return onwards
	case (m.Edge == model.LeftClosed) == (r == beforeStep):
		return Weakly
	}
	return AsWritten
}

func (r Reading) of(c dbm.Constraint) dbm.Constraint {
	switch {
	case !c.IsUpper() && !c.IsLower():
		return c
	case r == Weakly:
		return c.Weak()
	case r == Inside || r == onwards && c.IsUpper():
		return c.Strict()
	}
	return c
}

// invariants returns what the invariants ask of the zone, and whether the discrete state meets
// them. It evaluates them all, so that a fault in any of them shows.
func (g *Generator) invariants(r Reading) (limits []dbm.Constraint, ok bool) {
	first := len(g.Scratch)
	ok = true
	if g.IsHalted() {
		return g.Scratch[first:], true
	}
	for a, at := range g.Locations {
		l := &g.System.automata[a][at]
		if l.invariant != nil && l.invariant(g) == 0 {
			ok = false
			continue
		}
		for i := range l.limits {
			limit := &l.limits[i]
			if limit.when != nil && limit.when(g) == 0 {
				continue
			}
			next := len(g.Scratch)
			ok = g.Resolve(&limit.Comparison) && ok
			if r != AsWritten && next < len(g.Scratch) {
				g.Scratch[next] = g.readingFor(a, r).of(g.Scratch[next])
			}
		}
	}
	return g.Scratch[first:], ok
}

// Enter applies the invariants but for their upper bounds, which it returns: those are best applied
// after a delay, with Cap. It reports a fault in an invariant itself.
func (g *Generator) Enter(r Reading) (uppers []dbm.Constraint, ok bool) {
	limits, ok := g.invariants(r)
	if g.reportFault() || !ok {
		return nil, false
	}
	uppers = limits[:0]
	for _, limit := range limits {
		if limit.IsUpper() {
			uppers = append(uppers, limit)
		} else if !g.Constrain(limit) {
			return nil, false
		}
	}
	return uppers, true
}

// Stay applies the invariants whole, and reports whether any of the state is left.
func (g *Generator) Stay(r Reading) bool {
	uppers, ok := g.Enter(r)
	return ok && g.Cap(uppers)
}

// Restrict is Stay for another zone of the same discrete state.
func (g *Generator) Restrict(zone dbm.Zone, r Reading) bool {
	limits, ok := g.invariants(r)
	return ok && zone.ConstrainAll(limits)
}

// Delay lets time pass up to wherever the next step can be taken, and reports whether there is such
// a point. Under simultaneous semantics some time must pass.
func (g *Generator) Delay() bool {
	if !g.IsPatient() {
		return g.Stay(AsWritten)
	}
	uppers, ok := g.Enter(g.System.AtRest())
	if !ok {
		return false
	}
	g.Wait(!g.System.interleaved && !g.Lenient)
	return g.Cap(uppers)
}
