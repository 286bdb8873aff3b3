package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Blocker is something that can keep time from passing: a deadline in the invariant of an
// automaton, or else the urgency of its location or of a channel that it is ready to send on.
type Blocker struct {
	Automaton int
	Deadline  dbm.Constraint // on clock 0 if it is urgent
}

// IsUrgent reports whether b blocks whatever the clocks.
func (b Blocker) IsUrgent() bool { return b.Deadline.I == 0 }

// Blocks returns where b blocks. A strict deadline is never reached, so it does in its last tick.
func (b Blocker) Blocks() dbm.Constraint {
	switch {
	case b.IsUrgent():
		return dbm.Constraint{Bound: dbm.Zero}
	case b.Deadline.Bound.IsStrict():
		return dbm.Constraint{I: b.Deadline.I, Bound: dbm.AtMost(b.Deadline.Bound.Value() - 1)}.Negated()
	}
	return b.Deadline.Strict().Negated()
}

// Blockers lists those of the discrete state.
func (c *Cursor) Blockers() (all []Blocker) {
	senders := c.urgentSenders()
	for a := range c.locations {
		l := c.location(a)
		if l.urgency != model.Patient || slices.Contains(senders, a) {
			all = append(all, Blocker{Automaton: a})
		}
		for i := range l.limits {
			limit := &l.limits[i]
			if limit.op.IsUpper() && limit.difference == nil && (limit.when == nil || limit.when(c) != 0) {
				all = append(all, Blocker{a, constraint(limit.clock, limit.op, limit.bound(c))})
			}
		}
	}
	c.faulted = false // it shows when the invariants are applied
	return all
}

// ifObliged keeps, for a lazy cursor, to where one of the step's movers blocks time.
func (c *Cursor) ifObliged(then func()) {
	if !c.Lazy || len(c.moves) == 0 {
		then()
		return
	}
	for _, b := range c.Blockers() {
		c.try(func() {
			if c.moving[b.Automaton] != 0 && c.constrain(b.Blocks()) {
				then()
			}
		})
	}
}

// cornered keeps to where, at the last instant that its invariant allows, an automaton can take part
// in no simultaneous step. Others that must move then too are not counted: if their moves only clash
// with its own, no run waits that long, and nothing is stuck.
func (c *Cursor) cornered(asked func(automaton int) bool, then func()) {
	if !c.stay(asWritten) {
		return
	}
	var narrow [][][]dbm.Constraint
	for _, b := range c.Blockers() {
		if !asked(b.Automaton) || b.Deadline.Bound.IsStrict() || !c.zone.Allows(b.Blocks()) || !c.running() {
			continue
		}
		if narrow == nil {
			narrow = c.lenientSteps(true)
		}
		c.try(func() {
			c.constrain(b.Blocks())
			// Few automata need another's move at the same instant, and those steps are many.
			c.avoid(narrow[b.Automaton], now, func() { c.avoid(c.lenientSteps(false)[b.Automaton], now, then) })
		})
	}
}

// lenientSteps lists, for each automaton, where it can take part in a step.
func (c *Cursor) lenientSteps(narrow bool) [][][]dbm.Constraint {
	steps := make([][][]dbm.Constraint, len(c.locations))
	h := c.assistant()
	h.Narrow = narrow
	h.lenient = true
	add := func() {
		where := h.precondition()
		for _, m := range h.moves {
			if !slices.ContainsFunc(steps[m.automaton], func(old []dbm.Constraint) bool { return slices.Equal(old, where) }) {
				steps[m.automaton] = append(steps[m.automaton], where)
			}
		}
	}
	// A move that faults is a move.
	h.visit = func(Ending) bool { add(); return true }
	h.moveTogether(add)
	c.fail(h.err)
	return steps
}

// Cornered returns the parts of the discrete state of another cursor in which an automaton is cornered.
func (c *Cursor) Cornered(other *Cursor, automaton int) (parts []dbm.Zone, err error) {
	c.imitate(other, dbm.Everything(c.size))
	c.visit = func(Ending) bool { return true }
	c.cornered(func(a int) bool { return a == automaton }, func() { parts = append(parts, c.zone.Clone()) })
	return parts, c.err
}

// ifJammedTarget keeps to where the target, if there is one, holds of a state that is a deadlock.
func (c *Cursor) ifJammedTarget(then func()) {
	if c.target == nil {
		then()
		return
	}
	c.jammed = true
	c.satisfy(c.target, now, then)
	c.jammed = false
}
