package sampling

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// proximity is where, relative to a sample, a formula is judged. Every instant of a slow signal is
// near some sample.
type proximity int

const (
	atSample   proximity = iota
	nearSample           // less than a period away, with no change in between
)

// approximator works out what a core formula's value on a slow signal implies for the samples.
//
// On a flat formula, under and over are the paper's approximations, restated for a strict until.
// The operands of a nested operator are not assumed to be slow, which they need not be: they are
// approximated in their turn, at the sample or near it as the outer operator requires.
type approximator struct {
	*logic
	period exact.Number
	known  map[claim]*smt.Term
}

type claim struct {
	formula   *mitl.Formula
	value     bool
	proximity proximity
}

func newApproximator(l *logic, period exact.Number) *approximator {
	return &approximator{l, period, map[claim]*smt.Term{}}
}

// under holds at every sample at which f does.
func (a *approximator) under(f *mitl.Formula) *smt.Term { return a.implied(f, true, atSample) }

// over holds at a sample only if f holds everywhere near it.
func (a *approximator) over(f *mitl.Formula) *smt.Term { return a.Not(a.implied(f, false, nearSample)) }

// implied holds at a sample if f has the value somewhere that close to it.
func (a *approximator) implied(f *mitl.Formula, value bool, p proximity) *smt.Term {
	c := claim{f, value, p}
	if a.known[c] == nil {
		a.known[c] = a.derive(f, value, p)
	}
	return a.known[c]
}

func (a *approximator) derive(f *mitl.Formula, value bool, p proximity) *smt.Term {
	switch f.Op {
	case mitl.State:
		condition, _ := a.condition(f.Expr) // it has been validated
		return a.Equal(condition, a.Bool(value))
	case mitl.Not:
		return a.implied(f.Args[0], !value, p)
	case mitl.And, mitl.Or:
		args := make([]*smt.Term, len(f.Args))
		for i, arg := range f.Args {
			args[i] = a.implied(arg, value, p)
		}
		if (f.Op == mitl.And) == value {
			return a.And(args...)
		}
		return a.Or(args...)
	}
	switch {
	case f.Interval.IsPoint() && f.Interval.HasZero():
		return a.implied(f.Args[1], value, p)
	case value:
		return a.reached(f, true, p)
	}
	return a.missed(f, p)
}

// reached is implied by an until whose goal takes the value in time. That instant is near some
// sample, and the samples strictly between have the left operand.
func (a *approximator) reached(f *mitl.Formula, value bool, p proximity) *smt.Term {
	d, w := directionOf(f), windowOf(f.Interval, a.period)
	hasRoom := a.after(d, 1, a.True)
	if p == nearSample {
		w.low = w.low - 1
		w.high = w.high + 1
		hasRoom = a.True
	}
	keepNear := a.implied(f.Args[0], true, nearSample)
	goalNear := a.implied(f.Args[1], value, nearSample)
	setsOut := a.Or(keepNear, a.after(d, 1, keepNear))
	cases := []*smt.Term{a.And(setsOut, a.until(d, w, a.under(f.Args[0]), goalNear))}
	if w.low <= 0 {
		cases = append(cases, a.And(hasRoom, keepNear, goalNear))
	}
	if f.Interval.HasZero() {
		cases = append(cases, a.implied(f.Args[1], value, p))
	}
	return a.Or(cases...)
}

// missed is implied by an until that fails: no sample that is surely in the interval has the goal,
// unless the left operand may have failed on the way.
func (a *approximator) missed(f *mitl.Formula, p proximity) *smt.Term {
	d, whole := directionOf(f), windowOf(f.Interval, a.period)
	w := whole
	if p == nearSample || f.Interval.LowOpen {
		w.low++
	}
	if p == nearSample || f.Interval.HighOpen {
		w.high--
	}
	keep := a.over(f.Args[0])
	goal := a.Not(a.implied(f.Args[1], false, atSample))
	missed := a.Not(a.And(keep, a.until(d, w, keep, a.And(keep, goal))))
	switch {
	case f.Interval.HasZero():
		return a.And(missed, a.implied(f.Args[1], false, p))
	case w.isEmpty() && keep == a.True:
		// The interval may hold no sample, but unless time has not begun it holds an instant.
		// So F[2,2] p and G[2,2] p, which mean the same, are approximated alike.
		return a.Implies(a.after(d, whole.low+1, a.True), a.reached(f, false, p))
	}
	return missed
}

func directionOf(f *mitl.Formula) direction {
	if f.Op.IsPast() {
		return past
	}
	return future
}

// windowOf counts the bounds of an interval in steps, whatever its brackets.
func windowOf(i mitl.Interval, step exact.Number) window {
	low, _ := i.Low.Quo(step).Int64()
	high, _ := i.High.Quo(step).Int64()
	return window{int(low), int(high), !i.Bounded}
}
