package explain

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// extreme explains the run that comes closest to the limit for a ?. It violates f, which asks for a
// little more than the limit.
func extreme(t *replay.Trace, f *mitl.Formula, limit *verdict.Limit) Explanation {
	if loop := t.Run.Loop; loop != nil && !loop.Exact {
		t = firstRound(t)
	}
	n, ok := newNarrator(t, f)
	if !ok || n.Truth() != signal.False {
		return Explanation{}
	}
	operator, from := n.failing(f, signal.Cut{}, limit.Operators)
	if operator == nil {
		return Explanation{}
	}
	awaited := operator.Args[0]
	if operator.Op == mitl.Always {
		awaited = mitl.Negate(awaited)
	}
	run := map[verdict.Relation]string{verdict.Below: "a slow run", verdict.AtLeast: "the quickest run", verdict.Above: "a quick run"}[limit.Relation]
	clause := "in " + cmp.Or(run, "the slowest run") + ", the wait for " + n.text(awaited) + " starts " + n.moment(from)
	n.mark(from, trigger)
	n.showWhole(awaited)
	sought := signal.True
	if operator.Op == mitl.Always {
		sought = signal.False
	}
	onwards := windowOf(operator.Over(mitl.Interval{LowOpen: operator.Interval.LowOpen}), from, n.Domain.To)
	end, comes := onwards.first(n.Where(operator.Args[0], sought))
	if !comes {
		return n.finish(clause + ", and goes on to the end of the run")
	}
	n.mark(end, "response")
	return n.finish(clause + " and ends " + n.moment(end) + ", " + t.Net.FormatTime(end.Time.Sub(from.Time)) + " later")
}

// failing follows f, which is false right after a cut, down to one of some operators. It returns that
// one and where it is false, or nil.
func (n *narrator) failing(f *mitl.Formula, at signal.Cut, operators []*mitl.Formula) (*mitl.Formula, signal.Cut) {
	if slices.Contains(operators, f) {
		return f, at
	}
	if f.Op == mitl.Always {
		at, _ = windowOf(f, at, n.Domain.To).first(n.Where(f.Args[0], signal.False))
	}
	for _, arg := range f.Args {
		leadsThere := arg.Has(func(g *mitl.Formula) bool { return slices.Contains(operators, g) })
		if !leadsThere || n.At(arg, at) != signal.False {
			continue
		}
		if f.Op == mitl.Implies {
			n.showWhole(f.Args[0])
		}
		return n.failing(arg, at, operators)
	}
	return nil, at
}
