package tester

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// One clock can time many overlapping claims only if their interval starts at 0. So every other operator
// is spelt in terms of those. A late window moves towards 0 by its own width at a time:
//
//	F[2,3] b  =  F[0,1] G[0,1] F[1,2] b  =  F[0,1] G[0,1] F[0,1] G[0,1] F[0,1] b
//
// Each step costs two clocks, which is why an interval that is narrow for how late it starts is costly.
// An operator that is claimed only once needs none of this (once.go), and the zone engine does better
// with a queue (queue.go).

// rewriter spells formulas in the core operators, for subformulas that may be claimed at any time.
type rewriter struct {
	*cores
	interleaved bool
	queues      bool // a late window gets a queue where that suits it
	rewritten   map[*mitl.Formula]*core
	err         error
}

func (r *rewriter) rewrite(f *mitl.Formula) *core {
	if _, done := r.rewritten[f]; !done {
		r.rewritten[f] = r.spell(f)
	}
	return r.rewritten[f]
}

func (r *rewriter) spell(f *mitl.Formula) *core {
	if e, ok := f.Discrete(); ok {
		return r.test(e, f.String())
	}
	args := make([]*core, len(f.Args))
	for i, arg := range f.Args {
		args[i] = r.rewrite(arg)
	}
	if f.Op == mitl.Count {
		r.err = source.Errorf(f.Pos, "on a model, a count over time can stand only where one time is enough to refute the formula, "+
			"as in G count[0,1] e <= 3 or G (a -> count[0,1] e <= 3); anywhere else, and in an assumption, count with a variable and a clock")
		return r.no
	}
	if f.Op.IsTemporal() && !r.affordable(f) {
		return r.no
	}
	past := f.Op.IsPast()
	switch f.Op {
	case mitl.ClockTest:
		return r.share(core{shape: shape{op: opComparison, text: f.Text}, comparison: f.Clock})
	case mitl.Not:
		return r.not(args[0])
	case mitl.And:
		return r.and(args...)
	case mitl.Or:
		return r.or(args...)
	case mitl.Implies:
		return r.or(r.not(args[0]), args[1])
	case mitl.Iff:
		return r.or(r.and(args...), r.not(r.or(args...)))
	case mitl.Eventually, mitl.Once:
		return r.timedUntil(past, f.Interval, r.yes, args[0])
	case mitl.Always, mitl.Historically:
		return r.always(past, f.Interval, args[0])
	case mitl.Until, mitl.Since:
		return r.timedUntil(past, f.Interval, args[0], args[1])
	case mitl.Release:
		return r.not(r.timedUntil(past, f.Interval, r.not(args[0]), r.not(args[1])))
	}
	r.err = source.Errorf(f.Pos, "%s cannot be part of a larger formula; check `G !%[1]s` on its own", f)
	return r.no
}

// affordable refuses an interval that is narrow for its distance, before it is unfolded.
func (r *rewriter) affordable(f *mitl.Formula) bool {
	i := f.Interval
	if i.IsPoint() && i.Low.Sign() > 0 {
		r.err = source.Errorf(f.Pos, "the interval %s is a single point, which can be checked only where one time is enough to refute the formula, "+
			"as in G (a -> F[5,5] b); anywhere else, and in an assumption, widen it, or time the event with a clock in the model", i.Format(exact.Number.Decimal))
		return false
	}
	if !isTooNarrow(f) {
		return true
	}
	r.err = source.Errorf(f.Pos, "the interval %s is too narrow for how late it starts: it would need more than %d clocks; "+
		"widen it, or time the event with a clock in the model", i.Format(exact.Number.Decimal), MaxClocks)
	return false
}

// isTooNarrow reports whether unfolding the interval of f would pass the limit on clocks.
func isTooNarrow(f *mitl.Formula) bool {
	i := f.Interval
	return i.Bounded && !i.IsPoint() && i.Low.Mul(exact.Int(2)).Cmp(i.High.Sub(i.Low).Mul(exact.Int(MaxClocks))) > 0
}

// meanwhile is a at some later position that shares this time. Only interleaving has any.
func (r *rewriter) meanwhile(past bool, a *core) *core {
	if !r.interleaved || a == r.no {
		return r.no
	}
	return r.share(core{shape: shape{op: opMeanwhile, past: past, a: a}})
}

// finally is a at the last position that shares this time.
func (r *rewriter) finally(past bool, a *core) *core {
	if !r.interleaved || a == r.no || a == r.yes {
		return a
	}
	return r.share(core{shape: shape{op: opFinally, past: past, a: a}})
}

func (r *rewriter) always(past bool, i mitl.Interval, a *core) *core {
	return r.not(r.timedUntil(past, i, r.yes, r.not(a)))
}

func (r *rewriter) timedUntil(past bool, i mitl.Interval, a, b *core) *core {
	switch {
	case i.Low.Sign() == 0:
		return r.fromNow(past, i, a, b)
	case !i.Bounded:
		return r.fromLater(past, i, a, b)
	case a == r.yes:
		return r.window(past, i, b)
	}
	return r.and(r.fromLater(past, i, a, b), r.window(past, i, b))
}

// fromNow is a U b over an interval that starts at 0.
func (r *rewriter) fromNow(past bool, i mitl.Interval, a, b *core) *core {
	later := r.until(past, a, b)
	if i.Bounded {
		if a == r.yes {
			later = r.yes
		}
		later = r.and(later, r.soon(past, i, b))
	}
	if !i.LowOpen {
		return r.or(b, later)
	}
	// The states that share this time are too near to be b, so skip to the last of them.
	return r.and(r.not(r.meanwhile(past, r.not(a))), r.finally(past, later))
}

// soon is b at some later position, up to the end of an interval.
func (r *rewriter) soon(past bool, i mitl.Interval, b *core) *core {
	if i.IsPoint() {
		return r.meanwhile(past, b)
	}
	return r.within(past, i.High, !i.HighOpen, b)
}

// fromLater is a U b over an interval that starts after 0, whatever its upper end.
func (r *rewriter) fromLater(past bool, i mitl.Interval, a, b *core) *core {
	pending := r.and(a, r.until(past, a, b))
	result := r.throughout(past, i.Low, true, pending)
	if !i.LowOpen {
		arrived := r.or(r.meanwhile(!past, r.yes), b, pending)
		result = r.and(r.throughout(past, i.Low, false, a), r.throughout(past, i.Low, true, arrived))
	}
	if past {
		return r.and(result, r.elapsed(i.Low))
	}
	return result
}

// elapsed holds from time d on.
func (r *rewriter) elapsed(d exact.Number) *core {
	started := r.until(true, r.yes, r.yes)
	return r.and(started, r.throughout(true, d, false, started))
}

// window is F b over a bounded interval. It moves the interval towards 0 by at most its own width
// at a time. The result depends on the time alone, not on the position among states that share it.
func (r *rewriter) window(past bool, i mitl.Interval, b *core) *core {
	if i.HasZero() {
		return r.or(r.fromNow(past, i, r.yes, b), r.meanwhile(!past, b))
	}
	if i.Low.Sign() == 0 {
		return r.fromNow(past, i, r.yes, b)
	}
	if r.queues && suitsQueue(i) && b != r.no {
		return r.share(core{shape: shape{op: opWindow, past: past, a: b, text: i.Format(exact.Number.String)}, window: i})
	}
	shift := exact.Min(i.Low, i.High.Sub(i.Low))
	nearer, some := i, i
	nearer.Low = i.Low.Sub(shift)
	nearer.High = i.High.Sub(shift)
	some.Low = exact.Number{}
	some.High = shift
	all := mitl.Interval{High: shift, Bounded: true, LowOpen: i.HighOpen, HighOpen: i.LowOpen}
	inner := r.always(past, all, r.window(past, nearer, b))
	if past {
		inner = r.and(r.elapsed(shift), inner)
	}
	return r.fromNow(past, some, r.yes, inner)
}
