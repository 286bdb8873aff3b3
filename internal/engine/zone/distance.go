package zone

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A state's distance from a state formula is how many of its atoms would have to change for it to
// hold. With P[1] in cs and the others idle, "P[1].cs && P[2].wait && P[3].wait" is 2 away. It only
// guides the random walks, so nothing but their speed depends on it.

// ruler compiles distances for the state of one generator.
type ruler struct {
	network *graph.Generator
	tests   int // so far
}

// testsPerWork is how many tests count as one piece of the generator's work.
const testsPerWork = 32

// distanceTo returns what measures how far the generator's state is from giving f a value.
func (r *ruler) distanceTo(f *mitl.Formula, value bool) func() int {
	if f == nil {
		return func() int { return 0 }
	}
	switch f.Op {
	case mitl.State:
		return r.distanceToTest(f.Expr, value)
	case mitl.ClockTest:
		weight := 1
		if f.Clock.Op.IsUpper() == value {
			weight = tooLate
		}
		if !value {
			f = mitl.Negate(f)
		}
		return r.distanceToAtom(predicate.Compile(r.network.System, f), weight)
	case mitl.Not:
		return r.distanceTo(f.Args[0], !value)
	case mitl.And, mitl.Or, mitl.Implies:
		var parts []func() int
		for i, arg := range f.Args {
			isPremise := f.Op == mitl.Implies && i == 0
			parts = append(parts, r.distanceTo(arg, value != isPremise))
		}
		return combine(parts, (f.Op == mitl.And) == value)
	}
	return r.distanceTo(nil, value)
}

func (r *ruler) distanceToTest(e model.Expr, value bool) func() int {
	switch e := e.(type) {
	case model.Not:
		return r.distanceToTest(e.X, !value)
	case model.Operation:
		if e.Op == model.And || e.Op == model.Or {
			return combine([]func() int{r.distanceToTest(e.X, value), r.distanceToTest(e.Y, value)}, (e.Op == model.And) == value)
		}
	}
	if !value {
		e = model.Negate(e)
	}
	test := predicate.Test(r.network.System, e)
	evaluator := predicate.NewEvaluator(r.network, false)
	r.tests++
	counts := r.tests%testsPerWork == 0
	return func() int {
		if counts {
			r.network.Running()
		}
		return int(model.Bool(evaluator.Glance(test) == predicate.Refuted))
	}
}

// tooLate is the distance from a deadline that has passed, which waiting will not mend.
const tooLate = 1 << 10

// distanceToAtom is 0 if some of the zone meets a predicate, and else a weight.
func (r *ruler) distanceToAtom(p *predicate.Predicate, weight int) func() int {
	evaluator := predicate.NewEvaluator(r.network, false)
	return func() int {
		distance := weight
		r.network.Try(func() { evaluator.Satisfy(p, symbolic.Now, func() { distance = 0 }) })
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
