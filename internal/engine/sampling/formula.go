package sampling

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
)

func not(f *mitl.Formula) *mitl.Formula { return mitl.New(mitl.Not, f) }

func never(during mitl.Interval, f *mitl.Formula) *mitl.Formula {
	return mitl.Timed(mitl.Always, during, not(f))
}

// atAllTimes reports whether a conjunct is an outermost G, which under bi-infinite time covers the
// past as well. Any other conjunct is judged at time 0.
func atAllTimes(conjunct *mitl.Formula) bool {
	return conjunct.Op == mitl.Always && conjunct.Interval.IsAll()
}

// core rewrites f with no operators but Not, And, Or, Until and Since.
func core(f *mitl.Formula) *mitl.Formula {
	if f.Op == mitl.State {
		return f
	}
	args := make([]*mitl.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = core(arg)
	}
	until := func(keep, goal *mitl.Formula) *mitl.Formula {
		if f.Op.IsPast() {
			return mitl.Timed(mitl.Since, f.Interval, keep, goal)
		}
		return mitl.Timed(mitl.Until, f.Interval, keep, goal)
	}
	switch f.Op {
	case mitl.Implies:
		return mitl.New(mitl.Or, not(args[0]), args[1])
	case mitl.Iff:
		return mitl.New(mitl.Or, mitl.New(mitl.And, args...), not(mitl.New(mitl.Or, args...)))
	case mitl.Eventually, mitl.Once:
		return until(mitl.Constant(true), args[0])
	case mitl.Always, mitl.Historically:
		return not(until(mitl.Constant(true), not(args[0])))
	case mitl.Release:
		return not(until(not(args[0]), not(args[1])))
	}
	return mitl.Timed(f.Op, f.Interval, args...)
}

func conjuncts(formulas ...*mitl.Formula) []*mitl.Formula {
	return mitl.New(mitl.And, formulas...).Conjuncts()
}
