package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Edge is a step, perhaps without moves, and all that happens to the clocks until the next one.
type Edge struct {
	Moves   []model.Move
	Signals []Signal
	Ops     []Op

	Needed  bool // a guard is shown to hold at the step, so a loop must keep it even if nothing moves
	Halts   bool // see model.Step
	Resumed bool // it has no step of its own, but is the rest of the edge before
}

// Signal is a signal's value at a step and after it: 0, 1, or negative if either will do.
type Signal struct{ At, After int64 }

// Op is one thing that an edge does.
type Op struct {
	Kind OpKind
	dbm.Constraint
}

// OpKind says what an Op does.
type OpKind int

// The kinds of Op.
const (
	Check   OpKind = iota // the constraint holds
	Set                   // clock I gets the value of the bound
	Wait                  // any time passes
	Advance               // any time passes but none
	mark                  // the edge earns mark I
	witness               // the step shows that a guard holds
	halt                  // the run halts
	doubt                 // a condition has met a fault
)

// edge returns a copy of the edge that is being visited.
func (c *Cursor) edge() Edge {
	e := Edge{Moves: make([]model.Move, len(c.moves)), Resumed: c.resumed}
	for i, m := range c.moves {
		e.Moves[i] = model.Move{Automaton: m.automaton, Transition: m.index, Edge: m.edge}
	}
	for i, id := range c.signals {
		s := Signal{c.values[c.seenSignals+i], c.values[id]}
		if c.interleaved || !c.pastInstant {
			s.At = s.After
		}
		e.Signals = append(e.Signals, s)
	}
	for _, op := range c.trail {
		if op.Kind < mark {
			e.Ops = append(e.Ops, op)
		}
		e.Needed = e.Needed || op.Kind == witness
		e.Halts = e.Halts || op.Kind == halt
	}
	return e
}

// Apply does to z what ops do, and reports whether anything is left.
func Apply(z dbm.Zone, ops []Op) bool {
	for _, op := range ops {
		switch op.Kind {
		case Check:
			if !z.Constrain(op.Constraint) {
				return false
			}
		case Set:
			z.Set(op.I, op.Bound.Value())
		case Wait, Advance:
			z.Wait(op.Kind == Advance)
		}
	}
	return true
}

// Undo makes z the values from which ops can lead into z, and reports whether there are any.
func Undo(z dbm.Zone, ops []Op) bool {
	for _, op := range slices.Backward(ops) {
		ok := true
		switch op.Kind {
		case Check:
			ok = z.Constrain(op.Constraint)
		case Set:
			ok = z.Constrain(op.Constraint) && z.Constrain(op.Strict().Negated())
			z.Free(op.I)
		case Wait, Advance:
			ok = z.Rewind(op.Kind == Advance)
		}
		if !ok {
			return false
		}
	}
	return true
}

func (c *Cursor) constrain(limit dbm.Constraint) bool {
	c.trail = append(c.trail, Op{Check, limit})
	return c.zone.Implies(limit) || c.zone.Allows(limit) && c.editZone().Constrain(limit)
}

func (c *Cursor) constrainAll(limits []dbm.Constraint) bool {
	for _, limit := range limits {
		if !c.constrain(limit) {
			return false
		}
	}
	return true
}

// limit is constrainAll for upper bounds.
func (c *Cursor) limit(uppers []dbm.Constraint) bool {
	implied := true
	for _, upper := range uppers {
		c.trail = append(c.trail, Op{Check, upper})
		implied = implied && c.zone.Implies(upper)
	}
	return implied || c.editZone().Cap(uppers)
}

func (c *Cursor) set(s clockSet) {
	c.trail = append(c.trail, Op{Set, dbm.Constraint{I: s.clock, Bound: dbm.AtMost(s.ticks)}})
	c.editZone().Set(s.clock, s.ticks)
	for _, d := range c.differences {
		if d.clock == s.clock || d.minus == s.clock {
			c.write(d.slot, unknown)
		}
	}
}

func (c *Cursor) wait(kind OpKind) {
	c.trail = append(c.trail, Op{Kind: kind})
	c.editZone().Wait(kind == Advance)
}

// precondition returns what the trail asks of the clocks at its start. No time may pass in it.
func (c *Cursor) precondition() []dbm.Constraint {
	all, sets := make([]dbm.Constraint, 0, len(c.trail)), make([]dbm.Constraint, 0, 8)
	for _, op := range c.trail {
		if op.Kind == Set {
			sets = append(sets, op.Constraint)
		}
		if op.Kind != Check {
			continue
		}
		limit := op.Constraint
		for _, set := range slices.Backward(sets) {
			if set.I == limit.I {
				limit.I, limit.Bound = 0, limit.Bound-set.Bound.Strict()
			}
			if set.I == limit.J {
				limit.J, limit.Bound = 0, limit.Bound+set.Bound.Strict()
			}
		}
		// A difference of two clocks that keep their values is settled by its class.
		if limit.IsUpper() != limit.IsLower() && !slices.Contains(all, limit) {
			all = append(all, limit)
		}
	}
	return all
}
