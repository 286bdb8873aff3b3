package sampling

import (
	"errors"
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
	truth, err := evaluate(f, s)
	if err == nil && truth(signal.Cut{}) != signal.True {
		return errNoCounterexample
	}
	return err
}

// evaluate returns the value of f at each position before the signal's end.
func evaluate(f *mitl.Formula, s *signal.Signal) (func(signal.Cut) signal.Truth, error) {
	if s.Period.Sign() > 0 {
		f = withDeadlines(f, s)
	}
	evaluation, err := signal.Evaluate(f, s)
	return func(c signal.Cut) signal.Truth { return evaluation.At(f, c) }, err
}

// withDeadlines bounds each endless future operator by the time in which its operands have begun to
// repeat and gone round once. That changes no value, and keeps the operator from reading the far end
// of the evaluator's domain, where its operands mean nothing.
func withDeadlines(f *mitl.Formula, s *signal.Signal) *mitl.Formula {
	if f.Op == mitl.State {
		return f
	}
	bounded := mitl.Timed(f.Op, f.Interval)
	for _, arg := range f.Args {
		bounded.Args = append(bounded.Args, withDeadlines(arg, s))
	}
	if f.Op.IsTemporal() && !f.Op.IsPast() && !f.Interval.Bounded {
		bounded.Interval.High, bounded.Interval.Bounded = s.End.Time.Add(sight(f, s.Period)), true
	}
	return bounded
}

// sight bounds how far from an instant the signal matters to f, while it repeats in rounds.
func sight(f *mitl.Formula, round exact.Number) (far exact.Number) {
	for _, arg := range f.Args {
		far = exact.Max(far, sight(arg, round))
	}
	switch {
	case !f.Op.IsTemporal():
		return far
	case f.Interval.Bounded:
		return far.Add(f.Interval.High)
	}
	return far.Add(f.Interval.Low).Add(times(2, round))
}
