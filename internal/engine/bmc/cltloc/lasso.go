package cltloc

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// A solver finds only finite words. An infinite one is written as a lasso: a prefix, and then a loop that
// ends as it began. The solver picks where the loop starts, some extra registers copy the state there,
// and the word may end once the state is the same again.
//
// Clocks need not come back to the same values. It is enough that no comparison can tell the two apart:
// they are above their largest bounds, or about to be set, or in the same region.

// Lasso is a formula whose finite words stand for the infinite words of another: at some position
// it starts a loop and notes the registers, and it can end when they come round again.
// Its one ending is Rough.
type Lasso struct {
	Formula

	// Starts holds at the first position of the loop.
	Starts *smt.Term

	// Rough says that the loop shows every sign of progress, and repeats all but the clocks.
	// Every fair word in which time diverges has such a loop.
	Rough *smt.Term

	clocks []*Register
	noted  map[*Register]*smt.Term
	pairs  []Difference
}

// NewLasso returns the loops of f.
func NewLasso(f *Formula) *Lasso {
	l := &Lasso{Formula: f.extension(), noted: map[*Register]*smt.Term{}, pairs: f.Differences}
	l.Starts = l.Input("loop.starts", smt.Bool)
	looping := l.Register("loop.started", smt.Bool, l.False)
	looping.Next = l.Or(looping.Now, l.Starts)
	atStart := []*smt.Term{l.Not(looping.Now)}
	var atEnd []*smt.Term
	for _, sign := range f.signsOfProgress() {
		saw := l.Register("loop.saw", smt.Bool, l.False)
		saw.Next = l.Or(saw.Now, l.And(looping.Next, sign))
		atEnd = append(atEnd, saw.Now)
	}
	for _, r := range f.Registers {
		if r.IsRigid() {
			continue
		}
		l.noted[r] = l.Register("loop."+r.Now.Name, r.Now.Sort, nil).Now
		same := l.Equal(l.noted[r], r.Now)
		atStart = append(atStart, same)
		if r.IsClock() {
			l.clocks = append(l.clocks, r)
		} else {
			atEnd = append(atEnd, same)
		}
	}
	l.Step = l.And(f.Step, l.Implies(l.Starts, l.And(atStart...)))
	l.Rough = l.And(atEnd...)
	l.Endings = []Ending{{When: l.Rough}}
	return l
}

// Exact adds to Rough that the loop can be repeated with the same delays.
func (l *Lasso) Exact() *smt.Term {
	return l.And(l.Rough, l.repeats(l.Equal))
}

// Region adds to Rough that the loop returns to its clock region. It can then be repeated with
// other delays, which can be chosen so that time diverges.
func (l *Lasso) Region() *smt.Term {
	fraction := func(t *smt.Term) *smt.Term { return l.Sub(t, l.FloorDiv(t, 1)) }
	rules := []*smt.Term{l.Rough, l.repeats(func(a, b *smt.Term) *smt.Term {
		return l.And(l.Equal(l.FloorDiv(a, 1), l.FloorDiv(b, 1)), l.Equal(l.Equal(fraction(a), l.Ticks(0)), l.Equal(fraction(b), l.Ticks(0))))
	})}
	for _, x := range l.clocks {
		for _, y := range l.clocks {
			sameOrder := l.Equal(l.Less(fraction(x.Now), fraction(y.Now)), l.Less(fraction(l.noted[x]), fraction(l.noted[y])))
			rules = append(rules, l.Or(x.Idle, y.Idle, l.above(x.Now, x.MaxBound), l.above(y.Now, y.MaxBound), sameOrder))
		}
	}
	return l.And(rules...)
}

// repeats says that each clock and each difference is alike at both ends of the loop, or beyond
// its bounds at both, or idle.
func (l *Lasso) repeats(alike func(a, b *smt.Term) *smt.Term) *smt.Term {
	var rules []*smt.Term
	add := func(idle, a, b *smt.Term, bounds model.Range) {
		over := l.And(l.above(a, bounds.Max), l.above(b, bounds.Max))
		under := l.And(l.Less(a, l.Ticks(bounds.Min)), l.Less(b, l.Ticks(bounds.Min)))
		rules = append(rules, l.Or(idle, over, under, alike(a, b)))
	}
	for _, x := range l.clocks {
		add(x.Idle, x.Now, l.noted[x], model.Range{Max: x.MaxBound})
	}
	for _, d := range l.pairs {
		add(l.Or(d.Clock.Idle, d.Minus.Idle), l.Sub(d.Clock.Now, d.Minus.Now), l.Sub(l.noted[d.Clock], l.noted[d.Minus]), d.Bounds)
	}
	return l.And(rules...)
}
