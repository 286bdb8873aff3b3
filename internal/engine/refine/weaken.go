package refine

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
)

// To keep `G (p -> F[9,10] q)` exactly, a tester must remember each p of the last 9 units, and a free
// signal has very many ways to come and go in that time. Two things that follow from it need one clock
// each, and most proofs need no more:
//
//	G (p -> F[0,10] q)                      its windows, widened to start now
//	F (missed && (p -> F[9,10] q))          its instance at the time when the goal `F missed` is met

// widened returns a formula without late windows that has a value wherever f has.
func widened(f *mitl.Formula, value bool) *mitl.Formula {
	switch {
	case !f.HasLateWindow():
		return f
	case f.Op == mitl.Iff:
		return widened(mitl.New(mitl.And, mitl.New(mitl.Implies, f.Args...), mitl.New(mitl.Implies, f.Args[1], f.Args[0])), value)
	case f.Interval.IsLateWindow() && f.IsUniversal(value):
		return mitl.Constant(value)
	}
	wide := f.MapSigned(value, widened)
	if f.Interval.IsLateWindow() {
		wide.Interval.Low = exact.Number{}
	}
	return wide
}

// instances returns what some formulas that start with G say of the time at which one that starts
// with F is met, if anything.
func instances(sought *mitl.Formula, always []*mitl.Formula) []*mitl.Formula {
	eventually := pushNegation(sought)
	if eventually.Op != mitl.Eventually {
		return nil
	}
	var bodies []*mitl.Formula
	for _, f := range always {
		f = pushNegation(f)
		if f.Op == mitl.Always && f.Interval.IsAll() {
			bodies = append(bodies, f.Args[0])
		}
	}
	if len(bodies) == 0 {
		return nil
	}
	left := maxInstances
	return []*mitl.Formula{withInstances(eventually, bodies, &left)}
}

// maxInstances bounds a chain of instances that branches.
const maxInstances = 12

// withInstances adds, to the operand of an F, the formulas that always hold and that share an atom
// with it. Each of those gets the others in turn, so that a chain of deadlines adds up.
func withInstances(eventually *mitl.Formula, bodies []*mitl.Formula, left *int) *mitl.Formula {
	then := mitl.New(mitl.And, eventually.Args[0])
	for i, body := range bodies {
		if *left == 0 || !shareAtom(body, eventually.Args[0]) {
			continue
		}
		*left--
		others := slices.Delete(slices.Clone(bodies), i, i+1)
		var deepen func(f *mitl.Formula, value bool) *mitl.Formula
		deepen = func(f *mitl.Formula, value bool) *mitl.Formula {
			switch {
			case f.Op == mitl.Eventually && value:
				return withInstances(f, others, left)
			case f.Op.IsTemporal():
				return f
			}
			return f.MapSigned(value, deepen)
		}
		then.Args = append(then.Args, deepen(body, true))
	}
	return mitl.Timed(mitl.Eventually, eventually.Interval, then)
}

func shareAtom(a, b *mitl.Formula) bool {
	return a.Has(func(atom *mitl.Formula) bool {
		return atom.Text != "" && b.Has(func(other *mitl.Formula) bool { return other.Text == atom.Text })
	})
}

// pushNegation spells `!G a` as `F !a`, and `!F a` as `G !a`.
func pushNegation(f *mitl.Formula) *mitl.Formula {
	if f.Op != mitl.Not {
		return f
	}
	inner := f.Args[0]
	dual, ok := map[mitl.Op]mitl.Op{mitl.Always: mitl.Eventually, mitl.Eventually: mitl.Always}[inner.Op]
	if !ok {
		return f
	}
	return mitl.Timed(dual, inner.Interval, mitl.Negate(inner.Args[0]))
}
