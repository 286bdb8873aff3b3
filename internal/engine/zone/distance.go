package zone

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A state's distance from a state formula is how many of its atoms would have to change for it to
// hold. With P[1] in cs and the others idle, "P[1].cs && P[2].wait && P[3].wait" is 2 away. It only
// guides the random walks, so nothing but their speed depends on it.

// distanceTo returns what measures how far the generator's state is from giving f a value.
func (w worker) distanceTo(f *mitl.Formula, value bool) func() int {
	if f == nil {
		return func() int { return 0 }
	}
	switch f.Op {
	case mitl.State:
		return w.distanceToTest(f.Expr, value)
	case mitl.ClockTest:
		weight := 1
		if f.Clock.Op.IsUpper() == value {
			weight = tooLate
		}
		if !value {
			f = mitl.Negate(f)
		}
		return w.distanceToAtom(predicate.Compile(w.network.System, f), weight)
	case mitl.Not:
		return w.distanceTo(f.Args[0], !value)
	case mitl.And, mitl.Or, mitl.Implies:
		var parts []func() int
		for i, arg := range f.Args {
			isPremise := f.Op == mitl.Implies && i == 0
			parts = append(parts, w.distanceTo(arg, value != isPremise))
		}
		return combine(parts, (f.Op == mitl.And) == value)
	}
	return w.distanceTo(nil, value)
}

func (w worker) distanceToTest(e model.Expr, value bool) func() int {
	switch e := e.(type) {
	case model.Not:
		return w.distanceToTest(e.X, !value)
	case model.Operation:
		if e.Op == model.And || e.Op == model.Or {
			return combine([]func() int{w.distanceToTest(e.X, value), w.distanceToTest(e.Y, value)}, (e.Op == model.And) == value)
		}
	}
	if !value {
		e = model.Negate(e)
	}
	test := predicate.Test(w.network.System, e)
	evaluator := predicate.NewEvaluator(w.network, false)
	return func() int { return int(model.Bool(evaluator.Glance(test) == predicate.Refuted)) }
}

// tooLate is the distance from a deadline that has passed, which waiting will not mend.
const tooLate = 1 << 10

// distanceToAtom is 0 if some of the zone meets a predicate, and else a weight.
func (w worker) distanceToAtom(p *predicate.Predicate, weight int) func() int {
	evaluator := predicate.NewEvaluator(w.network, false)
	return func() int {
		distance := weight
		w.network.Try(func() { evaluator.Satisfy(p, symbolic.Now, func() { distance = 0 }) })
		return distance
	}
}

// combine returns the distance from all of some parts, or else from the nearest.
func combine(parts []func() int, all bool) func() int {
	return func() (distance int) {
		for i, part := range parts {
			switch d := part(); {
			case all:
				distance += d
			case i == 0 || d < distance:
				distance = d
			}
		}
		return distance
	}
}
