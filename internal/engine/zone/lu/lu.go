// Package lu works out LU bounds: for each location, the largest constants that a clock may be
// compared with from below (L) and from above (U) before it is next set. Beyond those the clock's
// exact value does not matter, which is what subsumption and extrapolation rest on (see dbm.LU).
//
// A bound starts where its comparison is made, and flows back along the transitions that may leave
// the clock alone. In
//
//	a --(x = 0)--> b --> c --(x >= 5)--> d
//
// x has L = 5 in c and in b, and no bound in a or d. The bounds of a state of the network are the
// highest that any of its automata asks for.
package lu

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Bound is the LU bounds of one clock of a zone, in ticks. Either may be dbm.Unread.
type Bound struct {
	Clock        int
	Lower, Upper int64
}

// Both returns the bound of a clock that is compared with a constant from both sides.
func Both(clock int, ticks int64) Bound { return Bound{clock, ticks, ticks} }

// List has at most one bound for each clock.
type List []Bound

// Raise makes the list at least as high as b, and reports whether that changed it.
func (l *List) Raise(b Bound) bool {
	i := slices.IndexFunc(*l, func(old Bound) bool { return old.Clock == b.Clock })
	if i < 0 {
		i = len(*l)
		*l = append(*l, Both(b.Clock, dbm.Unread))
	}
	old := (*l)[i]
	(*l)[i] = Bound{b.Clock, max(old.Lower, b.Lower), max(old.Upper, b.Upper)}
	return (*l)[i] != old
}

// ApplyTo raises the bounds of all clocks to those of the list.
func (l List) ApplyTo(all dbm.LU) {
	for _, b := range l {
		all.Lower[b.Clock] = max(all.Lower[b.Clock], b.Lower)
		all.Upper[b.Clock] = max(all.Upper[b.Clock], b.Upper)
	}
}

// Table has the bounds of each location of one automaton.
type Table struct {
	At       []List
	upstream func(model.ClockID, int, func(int) bool)
}

// NewTable returns a table with no bounds, in which they flow along an automaton's transitions.
func NewTable(a *model.Automaton) Table {
	return Table{make([]List, len(a.Locations)), a.Upstream()}
}

// Raise adds a bound to a location, and to all from which the clock's value can survive until there.
func (t Table) Raise(location int, b Bound) {
	t.upstream(model.ClockID(b.Clock-1), location, func(l int) bool { return t.At[l].Raise(b) })
}

// Analysis says how comparisons become bounds. It skips those of two clocks, for which LU bounds
// are not sound, and leaves them to its user.
type Analysis struct {
	// Largest returns the highest value that a comparison's bound can have, in ticks.
	Largest func(model.Time) int64

	// MayMiss reports whether something can happen because a transition's guard fails, as when a
	// broadcast passes it by. Such a guard bounds its clocks from both sides.
	MayMiss func(*model.Transition) bool

	// Bisimilar makes every comparison count from both sides. A state then stands only for states
	// that can do just the same, and not for those that can do less.
	Bisimilar bool
}

// Bound returns the bound for comparing a clock of a zone with a constant, from above or from below.
func (an Analysis) Bound(clock int, upper bool, ticks int64) Bound {
	switch {
	case an.Bisimilar:
		return Both(clock, ticks)
	case upper:
		return Bound{clock, dbm.Unread, ticks}
	}
	return Bound{clock, ticks, dbm.Unread}
}

// Table returns the bounds that an automaton's invariants and guards ask for.
func (an Analysis) Table(a *model.Automaton) Table {
	table := NewTable(a)
	for i, l := range a.Locations {
		for _, limit := range l.Invariant.Limits {
			an.Raise(table, i, limit.Comparison, false)
		}
	}
	for i, t := range a.Transitions {
		mayMiss := an.MayMiss(&a.Transitions[i])
		for _, clause := range t.Guard {
			for _, c := range clause.Clocks {
				an.Raise(table, t.From, c, mayMiss)
			}
		}
	}
	return table
}

// Raise adds to a table a comparison that is made in a location.
func (an Analysis) Raise(table Table, location int, c model.Comparison, bothSides bool) {
	if c.Minus != model.NoClock {
		return
	}
	an.Bisimilar = an.Bisimilar || bothSides
	table.Raise(location, an.Bound(int(c.Clock)+1, c.Op.IsUpper(), an.Largest(c.Bound)))
}
