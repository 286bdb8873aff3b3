package tester

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
)

// merged joins directly nested operators of one kind, as in F[1,2] F[3,5] a, into one over the sum
// of their intervals. The sum is wider, so it never needs more clocks.
func merged(f *mitl.Formula) *mitl.Formula {
	if len(f.Args) == 0 {
		return f
	}
	g := f.Map(merged)
	if inner := g.Args[0]; g.Op.IsTemporal() && len(g.Args) == 1 && inner.Op == g.Op {
		g.Interval = sum(g.Interval, inner.Interval)
		g.Args = inner.Args
	}
	return g
}

func sum(a, b mitl.Interval) mitl.Interval {
	total := mitl.Interval{
		Low: a.Low.Add(b.Low), LowOpen: a.LowOpen || b.LowOpen,
		High: a.High.Add(b.High), HighOpen: a.HighOpen || b.HighOpen, Bounded: a.Bounded && b.Bounded,
	}
	if !total.Bounded {
		total.High = exact.Number{}
		total.HighOpen = false
	}
	return total
}

// settlers returns a formula that, once it holds, gives f a value for ever. `G (a -> O b)` has nothing
// more to ask after b, so a run that ends there can satisfy it.
func settlers(f *mitl.Formula, value bool) *mitl.Formula {
	some := mitl.New(mitl.Or)
	f.Walk(func(part *mitl.Formula) {
		if part.Interval.Bounded || part.Op != mitl.Once && part.Op != mitl.Historically {
			return
		}
		final := part.Op == mitl.Once // the value that it keeps
		if f.Replace(part, mitl.Constant(final)).Is(value) {
			some.Args = append(some.Args, pick(final, part, mitl.Negate(part)))
		}
	})
	return some
}
