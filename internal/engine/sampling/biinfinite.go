package sampling

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

func (c *checker) describePast(f *mitl.Formula, b *behaviour) string {
	format := func(samples int) string { return c.Net.FormatTime(times(samples, c.Sampling.Period)) }
	reason := fmt.Sprintf("time has no start: before the trace, what it shows from 0 up to %s repeats for ever", format(b.pastLoop))
	if slices.ContainsFunc(append(conjuncts(c.Assume...), conjuncts(f)...), func(f *mitl.Formula) bool { return !atAllTimes(f) }) {
		reason += fmt.Sprintf(", and the formulas' time 0 is at %s in the trace", format(b.origin))
	}
	return reason
}

// confirmBiInfinite judges a signal without a start on an evaluator that needs one. It writes out
// so many rounds of the past loop that, after the formulas have forgotten the start, there is still
// a whole round that sees nothing but the loop. All earlier times are like that round.
func (c *checker) confirmBiInfinite(f *mitl.Formula, b *behaviour) error {
	period := c.Sampling.Period
	t := truncation{round: times(b.pastLoop, period), marks: map[*mitl.Formula]exact.Number{}}
	var far exact.Number
	for _, conjunct := range conjuncts(append(slices.Clone(c.Assume), f)...) {
		far = exact.Max(far, t.sight(conjunct))
	}
	rounds, _ := far.Quo(t.round).Floor().Int64()
	b = b.earlier(2*int(rounds) + 4)
	trace, err := c.replay(f, b.run(period))
	if err != nil {
		return err
	}
	origin := times(b.origin, period)
	claim := mitl.New(mitl.And, t.judge(origin, c.Assume...), not(t.judge(origin, f)))
	s := signal.FromTrace(trace)
	signals := s.Leaf
	s.Leaf = func(leaf *mitl.Formula) signal.Set {
		if from, isMark := t.marks[leaf]; isMark {
			return signal.Set{{From: signal.Cut{Time: from}, To: s.End}}
		}
		return signals(leaf)
	}
	return mustHold(claim, s)
}

// truncation rewrites formulas for a signal whose periodic past has been cut off.
type truncation struct {
	round exact.Number                   // of the past loop
	marks map[*mitl.Formula]exact.Number // leaves that hold from a time on
}

// judge returns what must hold at the start of the cut signal for formulas to hold on the whole.
func (t truncation) judge(origin exact.Number, formulas ...*mitl.Formula) *mitl.Formula {
	all := mitl.New(mitl.And)
	for _, f := range conjuncts(formulas...) {
		when := mitl.Interval{Low: origin, High: origin, Bounded: true}
		if atAllTimes(f) {
			f = f.Args[0]
			when = mitl.Interval{Low: t.sight(f)}
		}
		all.Args = append(all.Args, mitl.Timed(mitl.Always, when, t.shield(f)))
	}
	return all
}

// shield returns a formula that from f's sight on has f's value on the whole signal. Its past
// operators ignore the times at which their operands still feel the cut.
func (t truncation) shield(f *mitl.Formula) *mitl.Formula {
	if f.Op == mitl.State {
		return f
	}
	shielded := mitl.Timed(f.Op, f.Interval)
	for _, arg := range f.Args {
		shielded.Args = append(shielded.Args, t.shield(arg))
	}
	if !f.Op.IsPast() {
		return shielded
	}
	mark, join := mitl.Atom(nil, "clear of the cut"), mitl.And
	t.marks[mark] = t.sight(f.Args...)
	if f.Op == mitl.Historically {
		join = mitl.Implies
	}
	goal := &shielded.Args[len(f.Args)-1]
	*goal = mitl.New(join, mark, *goal)
	return shielded
}

// sight bounds how far from an instant the signal matters to some formulas, while it repeats.
func (t truncation) sight(formulas ...*mitl.Formula) (far exact.Number) {
	mitl.New(mitl.And, formulas...).Walk(func(f *mitl.Formula) {
		if f.Interval.Bounded {
			far = far.Add(f.Interval.High)
		} else if f.Op.IsTemporal() {
			far = far.Add(f.Interval.Low).Add(times(2, t.round))
		}
	})
	return far
}
