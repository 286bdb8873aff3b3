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
	Ops     []Op // without the notes

	Needed  bool // a guard is shown to hold at the step, so a loop must keep it even if nothing moves
	Halts   bool // see model.Step
	Resumed bool // it has no step of its own, but is the rest of the edge before
}

// Signal is a signal's value at a step and after it: 0, 1, or Unknown if either will do.
type Signal struct{ At, After int64 }

// Op is one thing that an edge does.
type Op struct {
	Kind OpKind
	dbm.Constraint
}

// OpKind says what an Op does.
type OpKind int

// The kinds of Op that act on the clocks.
const (
	Check   OpKind = iota // the constraint holds
	Set                   // clock I gets the value of the bound
	Copy                  // clock I gets the value of clock J
	Wait                  // any time passes
	Advance               // any time passes but none
)

// The kinds of Op that are only notes. They are on the trail so that Restore takes them back.
const (
	Accept  OpKind = Advance + 1 + iota // the edge is in acceptance set I
	Witness                             // the step shows that a guard holds
	Halt                                // the run halts
	Doubt                               // a state formula has met a fault
)

// Note puts a note on the trail, with a number if its kind has one.
func (s *State) Note(kind OpKind, number int) {
	s.Trail = append(s.Trail, Op{kind, dbm.Constraint{I: number}})
}

// Noted reports whether the trail has a note of some kind.
func (s *State) Noted(kind OpKind) bool {
	return slices.ContainsFunc(s.Trail, func(op Op) bool { return op.Kind == kind })
}

// Ops returns a copy of the trail, without the notes.
func (s *State) Ops() []Op {
	return slices.DeleteFunc(slices.Clone(s.Trail), func(op Op) bool { return op.Kind > Advance })
}

// Precondition returns what the trail asks of the clocks at its start. No time may pass in it.
// For example, "x = 2, then x - y <= 1" asks for y >= 1.
func (s *State) Precondition() []dbm.Constraint {
	all := make([]dbm.Constraint, 0, len(s.Trail))
	sets := make([]dbm.Constraint, 0, 8)
	for _, op := range s.Trail {
		if op.Kind == Set || op.Kind == Copy {
			sets = append(sets, op.Constraint)
		}
		if op.Kind != Check {
			continue
		}
		c := op.Constraint
		for _, set := range slices.Backward(sets) {
			if set.I == c.I {
				c = dbm.Constraint{I: set.J, J: c.J, Bound: c.Bound - set.Bound.Strict()}
			}
			if set.I == c.J {
				c = dbm.Constraint{I: c.I, J: set.J, Bound: c.Bound + set.Bound.Strict()}
			}
		}
		// If no clock is left in it, then it is true, or the edge would have ended.
		if c.I != c.J && !slices.Contains(all, c) {
			all = append(all, c)
		}
	}
	return all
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
		case Copy:
			z.Equate(op.I, op.J)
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
		case Set, Copy:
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
