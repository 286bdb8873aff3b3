package sampling

import (
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// sampled evaluates formulas of discrete time from their definitions, with no solver.
type sampled struct {
	*logic
	signal  func(i, step int) bool
	horizon int // a goal that has not come after so many steps never does
	known   map[cell]bool
}

func (s sampled) holds(f *smt.Term, step int) bool {
	value, known := s.known[cell{f, step}]
	if !known {
		value = s.evaluate(f, step)
		s.known[cell{f, step}] = value
	}
	return value
}

func (s sampled) evaluate(f *smt.Term, step int) bool {
	holds := func(f *smt.Term) bool { return s.holds(f, step) }
	switch f.Op {
	case smt.Literal:
		return f == s.True
	case smt.Not:
		return !holds(f.Args[0])
	case smt.And:
		return !slices.ContainsFunc(f.Args, func(f *smt.Term) bool { return !holds(f) })
	case smt.Or:
		return slices.ContainsFunc(f.Args, holds)
	case smt.Ite:
		return holds(f.Args[0]) && holds(f.Args[1]) || !holds(f.Args[0]) && holds(f.Args[2])
	}
	if shift, ok := s.shifts[f]; ok {
		return s.holds(shift.formula, step+shift.by)
	}
	if step < 0 || f == s.begun {
		return step >= 0
	}
	if i := slices.Index(s.signals, f); i >= 0 {
		return s.signal(i, step)
	}
	i := slices.IndexFunc(s.eventualities, func(e eventuality) bool { return e.track == f })
	if i < 0 {
		return step%2 == 0 // a grid's instant
	}
	e := s.eventualities[i]
	for end := step + s.horizon; step >= 0 && step < end && !s.holds(e.goal, step) && s.holds(e.keep, step); {
		step += int(e.direction)
	}
	return s.holds(e.goal, step)
}

// denseTruth returns the exact value of f at each half tick, that is at and after each tick.
func denseTruth(t *testing.T, l *logic, f *mitl.Formula, b *behaviour) func(halfTicks int) bool {
	t.Helper()
	trace, err := replay.Run(l.net, b.run(tick), f)
	if err != nil {
		t.Fatal(err)
	}
	evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
	if err != nil {
		t.Fatal(err)
	}
	return func(n int) bool {
		return evaluation.At(f, signal.Cut{Time: exact.Ratio(int64(n), 2*ticks)}) == signal.True
	}
}

// isNear reports whether b is constant from one half tick to another.
func isNear(b *behaviour, from, to int) bool {
	values := func(n int) [2]bool {
		e := b.entry(n / 2)
		if n%2 == 0 {
			return [2]bool{e[0].At, e[1].At}
		}
		return [2]bool{e[0].After, e[1].After}
	}
	for n := min(from, to); n <= max(from, to); n++ {
		if values(n) != values(from) {
			return false
		}
	}
	return true
}

// The paper's lemmas 4 and 5 speak of all times at once. They follow from these claims about each
// sample, since every instant is near one.
func TestApproximationsBracketTheExactValue(t *testing.T) {
	const perSample = 2 * ticks
	var refuted, proved int
	for seed := range 3000 * *scale {
		s := random.Seeded(seed)
		a := newApproximator(newLogic(twoSignals(exact.Int(1), false).Net, false), exact.Int(1))
		f, b := randomFormula(s, a.net, 1+s(3)), randomSlow(s, 1, false)
		under, over, dense := a.under(core(f)), a.over(core(f)), denseTruth(t, a.logic, f, b)
		samples := sampled{a.logic, func(i, step int) bool { return b.entry(step * ticks)[i].At }, 4 * len(b.samples), map[cell]bool{}}
		for n := range 2 * len(b.samples) {
			if n%perSample == 0 && !samples.holds(under, n/perSample) {
				if refuted++; dense(n) {
					t.Fatalf("seed %d: %s holds at sample %d, but its under-approximation does not", seed, f, n/perSample)
				}
			}
			near := slices.DeleteFunc([]int{n / perSample, (n + perSample - 1) / perSample}, func(k int) bool { return !isNear(b, n, k*perSample) })
			if len(near) == 0 {
				t.Fatalf("seed %d: no sample sees half tick %d of a slow signal", seed, n)
			}
			if slices.ContainsFunc(near, func(k int) bool { return samples.holds(over, k) }) {
				if proved++; !dense(n) {
					t.Fatalf("seed %d: %s fails at half tick %d, but its over-approximation holds nearby", seed, f, n)
				}
			}
		}
	}
	if refuted < 10_000 || proved < 10_000 {
		t.Errorf("the approximations refuted only %d cases and proved %d", refuted, proved)
	}
}

func TestGridIsExact(t *testing.T) {
	for seed := range 2000 * *scale {
		s := random.Seeded(seed)
		g := newGrid(newLogic(twoSignals(exact.Int(1), false).Net, false), exact.Int(1))
		f, b := randomFormula(s, g.net, 1+s(3)), randomSlow(s, ticks, false)
		holds, dense := g.holds(core(f)), denseTruth(t, g.logic, f, b)
		steps := sampled{g.logic, func(i, step int) bool { return b.entry(step * ticks / 2)[i].At }, 4 * len(b.samples), map[cell]bool{}}
		for step := range 2 * len(b.samples) / ticks {
			if got, want := steps.holds(holds, step), dense(step*ticks); got != want {
				t.Fatalf("seed %d: %s is %v at step %d of the grid, want %v", seed, f, got, step, want)
			}
		}
	}
}

func TestFlatWindowsAreThePapers(t *testing.T) {
	p := fixture.Compile(t, "{sampling: {period: 1/3, time: bi-infinite}, signals: [p]}", "F(1,2) p && G[1,2] p && G(1,2) p && O[1,inf) p && H[1,1] p")
	a := newApproximator(newLogic(p.Net, true), p.Sampling.Period)
	some := func(d direction, w window) *smt.Term { return a.until(d, w, a.True, a.signals[0]) }
	all := func(d direction, w window) *smt.Term { return a.Not(a.until(d, w, a.True, a.Not(a.signals[0]))) }
	for i, want := range []struct{ under, over *smt.Term }{
		{some(future, window{low: 3, high: 6}), some(future, window{low: 4, high: 5})},
		{all(future, window{low: 3, high: 6}), all(future, window{low: 2, high: 7})},
		{all(future, window{low: 4, high: 5}), all(future, window{low: 2, high: 7})},
		{some(past, window{low: 3, endless: true}), some(past, window{low: 4, endless: true})},
		{all(past, window{low: 3, high: 3}), all(past, window{low: 2, high: 4})},
	} {
		f := conjuncts(p.Question.Formula)[i]
		if a.under(core(f)) != want.under || a.over(core(f)) != want.over {
			t.Errorf("%s is not approximated as in the paper", f)
		}
	}
}
