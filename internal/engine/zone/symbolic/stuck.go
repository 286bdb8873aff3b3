package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// SpeaksOfDeadlock reports whether a formula, if there is one, has the atom `deadlock`.
func SpeaksOfDeadlock(f *mitl.Formula) bool {
	return f.Uses(mitl.Deadlock)
}

// widenIfWary makes the zone all that the invariants allow, if the Spec is Wary.
func (c *Cursor) widenIfWary() {
	if c.Wary {
		c.editZone().Clear()
		c.stay(pick(c.interleaved, asWritten, allWeakly))
	}
}

// assistant returns another cursor in the same state, with no edge.
func (c *Cursor) assistant() *Cursor {
	if c.helper == nil {
		c.helper = c.NewCursor(c.pulse)
	}
	c.helper.imitate(c, c.zone)
	c.helper.lenient = c.Lenient
	return c.helper
}

// StartFrom is Start for the discrete state of another cursor, with any zone.
// Both systems must have the same grid, and this one no testers.
func (c *Cursor) StartFrom(other *Cursor, zone dbm.Zone, visit func(Ending) bool) error {
	c.imitate(other, zone)
	if c.visit = visit; c.interleaved {
		c.look()
	} else {
		c.emit(Arrived)
	}
	return c.err
}

func (c *Cursor) imitate(other *Cursor, zone dbm.Zone) {
	c.rewind()
	c.copy(other.discrete)
	if other.System != c.System {
		copy(c.values[c.networkSlots:], c.initial[c.networkSlots:])
	}
	c.zone.Copy(zone)
	c.forgetSignals()
}

func (c *Cursor) forgetSignals() {
	for i, id := range c.signals {
		if !c.interleaved {
			c.write(int(id), c.heldValue(i))
		}
	}
}

// exits lists conjunctions that together say where, in the zone and after it, some automaton can
// move now or after a delay. Signals may change first.
func (c *Cursor) exits() [][]dbm.Constraint {
	h := c.assistant()
	patient := !c.interleaved
	h.anySignals(func() { patient = patient || h.isPatient() })
	if patient {
		h.editZone().Wait(false)
	}
	// The invariants stay on the trail, as part of every exit.
	h.visit = func(Ending) bool { return true }
	if !h.stay(pick(c.interleaved, asWritten, allWeakly)) {
		return nil
	}
	var exits [][]dbm.Constraint
	future := h.zone
	add := func() bool {
		exit := h.precondition()
		if patient {
			exit = past(exit)
		}
		if !slices.ContainsFunc(exit, func(limit dbm.Constraint) bool { return !future.Implies(limit) }) {
			exits, h.done = append(exits[:0], nil), true // it is open from everywhere
		} else if !h.done && !slices.ContainsFunc(exits, func(old []dbm.Constraint) bool { return slices.Equal(old, exit) }) {
			exits = append(exits, exit)
		}
		return true
	}
	h.visit = func(Ending) bool { return add() } // a move that faults is a move
	if c.interleaved {
		h.anySignals(func() {
			h.offers, h.faulted = h.collectOffers(h.offers[:0], false), false
			h.actions(func() { h.complete(func() { add() }) })
		})
	} else {
		h.Narrow = !c.Plain
		h.try(func() { h.moveTogether(func() { add() }) })
		if h.Narrow && c.escapes(exits) {
			h.Narrow = false
			h.moveTogether(func() { add() })
		}
	}
	c.fail(h.err)
	return exits
}

// escapes reports whether some state strictly inside the delay is in none of the exits.
func (c *Cursor) escapes(exits [][]dbm.Constraint) (some bool) {
	c.try(func() {
		if c.stay(inside) {
			c.avoid(exits, now, func() { some = true })
		}
	})
	return some
}

// anySignals chooses values that the signals of an interleaved network can change to at once.
func (c *Cursor) anySignals(then func()) {
	c.try(func() {
		if !c.interleaved {
			then()
			return
		}
		if c.urgency() != model.Committed {
			for _, id := range c.signals {
				c.write(int(id), unknown)
			}
		}
		c.choose(c.signals, then)
	})
}

// moveTogether takes a simultaneous step with some moves, as far as the invariants of its target.
func (c *Cursor) moveTogether(then func()) {
	c.steps(func() {
		if len(c.moves) == 0 {
			return
		}
		c.show(model.LeftClosed, func() {
			c.show(model.RightClosed, func() {
				if c.stay(c.readingAfter) {
					then()
				}
			})
		})
	})
}

// past returns the values from which a delay leads into a conjunction of bounds on single clocks.
// The upper bounds come first, so that each piece that avoid makes of it is a union of regions.
func past(place []dbm.Constraint) []dbm.Constraint {
	uppers := slices.DeleteFunc(append(make([]dbm.Constraint, 0, 2*len(place)), place...), dbm.Constraint.IsLower)
	all := uppers
	for _, lower := range place {
		for _, upper := range uppers {
			if lower.IsLower() && lower.J != upper.I {
				all = append(all, dbm.Constraint{I: upper.I, J: lower.J, Bound: upper.Bound.Plus(lower.Bound)})
			}
		}
	}
	return all
}

// Deadline returns the smallest bound, in ticks, that the invariants put on a clock, or 0 if the
// state is urgent. It returns false if time can pass for ever.
func (c *Cursor) Deadline() (ticks int64, bounded bool) {
	if c.interleaved && !c.isPatient() {
		return 0, true
	}
	limits, _ := c.invariants(asWritten)
	for _, limit := range limits {
		if limit.IsUpper() && (!bounded || limit.Bound.Value() < ticks) {
			ticks, bounded = limit.Bound.Value(), true
		}
	}
	return ticks, bounded
}

// KeepJudged keeps the part of a zone of this discrete state that can be called stuck, and reports
// whether there is one. Under simultaneous semantics that is the part strictly inside a delay.
func (c *Cursor) KeepJudged(zone dbm.Zone) bool {
	return c.keep(zone, pick(c.interleaved, asWritten, inside))
}

// KeepAllowed is KeepJudged for all that the invariants allow.
func (c *Cursor) KeepAllowed(zone dbm.Zone) bool { return c.keep(zone, asWritten) }

func (c *Cursor) keep(zone dbm.Zone, read func(automaton int) reading) bool {
	limits, ok := c.invariants(read)
	return ok && !slices.ContainsFunc(limits, func(limit dbm.Constraint) bool { return !zone.Constrain(limit) })
}
