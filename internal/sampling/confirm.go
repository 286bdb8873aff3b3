package sampling

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/exact"
	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/replay"
	"github.com/gotatest/go-tatest/internal/signal"
	"github.com/gotatest/go-tatest/internal/verdict"
)

var errNoCounterexample = errors.New("the signal breaks an assumption or satisfies the formula")

// violated reports a counterexample to f, once the exact evaluator agrees that it is one.
func (c *checker) violated(f *mitl.Formula, b *behaviour) (verdict.Result, error) {
	result := verdict.Result{Kind: verdict.Violated, Bound: c.Bound}
	run := b.run(c.Sampling.Period)
	var err error
	if c.Sampling.BiInfinite {
		result.Reason = c.describePast(f, b)
		if result.Trace, err = c.replay(f, run); err == nil {
			err = c.confirmBiInfinite(f, b)
		}
	} else {
		result.Confirm = func(run *model.Run) (*replay.Trace, error) { return c.confirm(f, run) }
		result.Trace, err = result.Confirm(run)
	}
	if err != nil {
		return verdict.Result{}, verdict.Bug(engine, err)
	}
	return result, nil
}

func (c *checker) replay(f *mitl.Formula, run *model.Run) (*replay.Trace, error) {
	trace, err := replay.Run(c.Net, run, f)
	if err == nil && !isSlow(run, c.Sampling.Period) {
		return nil, errors.New("the signal changes faster than the period allows")
	}
	return trace, err
}

func (c *checker) confirm(f *mitl.Formula, run *model.Run) (*replay.Trace, error) {
	trace, err := c.replay(f, run)
	if err != nil {
		return nil, err
	}
	return trace, mustHold(mitl.New(mitl.And, append(slices.Clone(c.Assume), not(f))...), signal.FromTrace(trace))
}

func mustHold(f *mitl.Formula, s *signal.Signal) error {
	evaluation, err := signal.Evaluate(f, s)
	if err == nil && evaluation.Truth() != signal.True {
		return errNoCounterexample
	}
	return err
}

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
	rounds, _ := t.sight(mitl.New(mitl.And, append(slices.Clone(c.Assume), f)...)).Quo(t.round).Floor().Int64()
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

// sight bounds how far from an instant the signal matters to f, while it repeats.
func (t truncation) sight(f *mitl.Formula) (far exact.Number) {
	for _, arg := range f.Args {
		far = exact.Max(far, t.sight(arg))
	}
	switch {
	case !f.Op.IsTemporal():
		return far
	case f.Interval.Bounded:
		return far.Add(f.Interval.High)
	}
	return far.Add(f.Interval.Low).Add(times(2, t.round))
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
	t.marks[mark] = t.sight(mitl.New(mitl.And, f.Args...))
	if f.Op == mitl.Historically {
		join = mitl.Implies
	}
	goal := &shielded.Args[len(f.Args)-1]
	*goal = mitl.New(join, mark, *goal)
	return shielded
}
