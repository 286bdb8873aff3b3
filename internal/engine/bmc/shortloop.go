package bmc

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
)

// A loop closes only once the testers' clocks repeat too. So a client that retries every 100ms for
// ever, which is a loop of one step, takes 600 steps to satisfy `G[0,1m] !done`. But it also satisfies
// `G !done`, which has no clock, and which implies the first.
//
// This file gives each timed operator such an alternative. Each implies what it stands for, so a run
// that satisfies the new formula satisfies the old one, and a short loop can now show that.

// forShortLoops returns the goal with the alternatives, and whether it has any.
func forShortLoops(goal engine.Goal) (engine.Goal, bool) {
	if goal.Kind == engine.Fault || !goal.Whole().Has(isTimed) {
		return goal, false
	}
	if goal.Formula != nil {
		goal.Formula = withAlternatives(goal.Formula, true)
	}
	goal.Assume = slices.Clone(goal.Assume)
	for i, f := range goal.Assume {
		goal.Assume[i] = withAlternatives(f, true)
	}
	return goal, true
}

func isTimed(f *mitl.Formula) bool { return f.Interval.Bounded || f.Interval.Low.Sign() > 0 }

func remembersLong(f *mitl.Formula) bool {
	return f.Has(func(g *mitl.Formula) bool { return g.Op.IsPast() && isTimed(g) })
}

func always(f *mitl.Formula) *mitl.Formula     { return mitl.New(mitl.Always, f) }
func eventually(f *mitl.Formula) *mitl.Formula { return mitl.New(mitl.Eventually, f) }

// withAlternatives returns a formula that has a value only if f has.
func withAlternatives(f *mitl.Formula, value bool) *mitl.Formula {
	f = f.MapSigned(value, withAlternatives)
	if !f.Op.IsTemporal() || f.Op.IsPast() || f.Op == mitl.Count {
		return f
	}
	last := f.Args[len(f.Args)-1].Signed(value)
	var other *mitl.Formula
	if f.IsUniversal(value) {
		other = foreverFrom(f.Interval, last)
	} else {
		other = againAndAgain(f.Interval, last)
		if other != nil && len(f.Args) == 2 {
			other = mitl.New(mitl.And, always(f.Args[0].Signed(value)), other)
		}
	}
	switch {
	case other == nil:
		return f
	case remembersLong(f) && !remembersLong(other):
		// A tester of the past runs whether it is claimed or not, so its clock has to go.
		return other.Signed(value)
	}
	return mitl.New(mitl.Or, f.Signed(value), other).Signed(value)
}

// foreverFrom implies that f holds throughout an interval. It is nil if it would be of no use.
func foreverFrom(i mitl.Interval, f *mitl.Formula) *mitl.Formula {
	switch {
	case i.Low.Sign() > 0:
		return mitl.Timed(mitl.Eventually, mitl.Interval{High: i.Low, HighOpen: true, Bounded: true}, always(f))
	case i.Bounded:
		return mitl.Timed(mitl.Always, mitl.Interval{LowOpen: i.LowOpen}, f)
	}
	return nil
}

// againAndAgain implies that f holds at some time in an interval. It is nil if it would be of no use.
func againAndAgain(i mitl.Interval, f *mitl.Formula) *mitl.Formula {
	switch {
	case i.Bounded && i.Low.Sign() > 0:
		return foreverFrom(i, inEveryWindow(i, f))
	case i.Bounded:
		return nil
	case i.Low.Sign() > 0 || remembersLong(f):
		return always(eventually(atLast(f, true)))
	}
	return nil
}

// inEveryWindow, if it always holds, puts f into every window as wide as an interval.
func inEveryWindow(i mitl.Interval, f *mitl.Formula) *mitl.Formula {
	i.High = i.High.Sub(i.Low)
	i.Low = exact.Number{}
	return mitl.Timed(mitl.Eventually, i, f)
}

// atLast replaces the timed operators of the past in f. If the result has a value again
// and again, so has f: what holds from some time on will one day have held for as long as is asked.
func atLast(f *mitl.Formula, value bool) *mitl.Formula {
	switch {
	case !f.Op.IsPast():
		return f.MapSigned(value, atLast)
	case !isTimed(f):
		return f
	}
	last := f.Args[len(f.Args)-1].Signed(value)
	var other *mitl.Formula
	switch {
	case f.IsUniversal(value) && f.Interval.Bounded:
		other = always(last)
	case f.IsUniversal(value) || len(f.Args) == 2:
		return f
	case f.Interval.Bounded:
		other = always(inEveryWindow(f.Interval, last))
	default:
		other = mitl.New(mitl.Once, last)
	}
	return other.Signed(value)
}
