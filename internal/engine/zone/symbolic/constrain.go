package symbolic

import "github.com/gotatest/go-tatest/internal/engine/zone/dbm"

// Constrain keeps the part of the zone in which a constraint holds, and reports whether there is one.
func (s *State) Constrain(c dbm.Constraint) bool {
	s.Trail = append(s.Trail, Op{Check, c})
	return s.Zone.Implies(c) || s.Zone.Allows(c) && s.EditZone().Constrain(c)
}

// ConstrainAll is Constrain for a conjunction.
func (s *State) ConstrainAll(all []dbm.Constraint) bool {
	for _, c := range all {
		if !s.Constrain(c) {
			return false
		}
	}
	return true
}

// Cap is a faster ConstrainAll for upper bounds on single clocks.
func (s *State) Cap(uppers []dbm.Constraint) bool {
	implied := true
	for _, upper := range uppers {
		s.Trail = append(s.Trail, Op{Check, upper})
		implied = implied && s.Zone.Implies(upper)
	}
	return implied || s.EditZone().Cap(uppers)
}

// SetClock gives a clock a value.
func (s *State) SetClock(clock int, ticks int64) {
	s.Trail = append(s.Trail, Op{Set, dbm.Constraint{I: clock, Bound: dbm.AtMost(ticks)}})
	s.EditZone().Set(clock, ticks)
}

// CopyClock gives a clock the value of another.
func (s *State) CopyClock(to, from int) {
	s.Trail = append(s.Trail, Op{Copy, dbm.Constraint{I: to, J: from, Bound: dbm.Zero}})
	s.EditZone().Equate(to, from)
}

// Wait lets any time pass, or if strictly is set any time but none.
func (s *State) Wait(strictly bool) {
	kind := Wait
	if strictly {
		kind = Advance
	}
	s.Trail = append(s.Trail, Op{Kind: kind})
	s.EditZone().Wait(strictly)
}

// When is the time at which a constraint must hold.
type When int

// The times of a constraint.
const (
	Now     When = iota
	Between      // at every time strictly inside the coming delay
	Always       // now, and when the coming delay ends
)

// Require is Constrain for any time. What it asks of the end of the delay goes to Deferred, for
// whoever makes that delay to apply. For example, x < 3 holds strictly inside a delay if x < 3 at
// its start and x <= 3 at its end, and x > 3 does if x >= 3 at its start.
func (s *State) Require(c dbm.Constraint, at When) bool {
	switch {
	case at == Between && c.IsUpper():
		s.Deferred = append(s.Deferred, c.Weak())
		return s.Zone.Allows(c.Strict())
	case at == Between && c.IsLower():
		c = c.Weak()
	case at == Always:
		s.Deferred = append(s.Deferred, c)
	}
	return s.Constrain(c)
}

// RequireAll is Require for a conjunction.
func (s *State) RequireAll(all []dbm.Constraint, at When) bool {
	for _, c := range all {
		if !s.Require(c, at) {
			return false
		}
	}
	return true
}

// Avoid keeps to where none of some conjunctions holds. That need not be convex, so it comes in
// disjoint pieces: outside "a and b" lie "not a", and "a and not b".
func (s *State) Avoid(conjunctions [][]dbm.Constraint, at When, then func()) {
	if len(conjunctions) == 0 {
		then()
		return
	}
	first := conjunctions[0]
	for i, c := range first {
		if !s.Zone.Allows(c) && (at == Now || !c.IsLower()) && !s.SplitFully {
			first = first[i : i+1] // it fails everywhere, so the others need not split the zone
			break
		}
	}
	for _, c := range first {
		if at != Now || !s.Zone.Implies(c) {
			before := s.Save()
			if s.Running() && s.Require(c.Negated(), at) {
				s.Avoid(conjunctions[1:], at, then)
			}
			s.Restore(before)
		}
		if !s.Require(c, at) {
			return
		}
	}
}
