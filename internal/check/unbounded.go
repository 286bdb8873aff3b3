package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// The search for a deadline doubles it until it is met, so something else must tell that none is. There
// are three ways, and each is a proof:
//
//  1. A run waits for ever.
//  2. One does without the liveness conditions. They excuse no missed deadline, so its prefixes miss them all.
//     That takes a formula that prefixes refute, and no assumptions. Then the converse holds too.
//  3. A run that misses a long deadline has a stretch that can be repeated at will, which is known as
//     pumping. This covers the rest, such as a retry that is only assumed to succeed some day.

// unboundedSearch is how far the first two ways have come.
type unboundedSearch struct{ tried, finished bool }

// Limits on the search for a proof that no deadline is enough.
const (
	firstShare  = 100 // of work, before the deadlines have outgrown the model's own times
	maxStretch  = 64  // how many stretches of one run are tried
	maxPumped   = 20_000
	maxDeadline = model.MaxTicks / 64
)

// mustHaveDeadline is given the violation of a deadline of so many ticks. If it can tell that every
// other is violated too, it returns the error decided.
func (m *measurer) mustHaveDeadline(ticks int64, missed verdict.Result) error {
	isLong := ticks >= 2*m.longest
	if !m.unbounded.finished && (isLong || !m.unbounded.tried) {
		options := m.probing()
		if !isLong {
			options.Zone.Effort = firstShare
		}
		m.unbounded.tried = true
		if err := m.mustNotWaitForEver(options, missed); err != nil {
			return err
		}
	}
	switch {
	case isLong && missed.Trace != nil && m.canPump(missed.Trace, m.time(ticks)):
		return waitsTooLong(missed)
	case ticks > maxDeadline:
		err := fmt.Errorf("a deadline of %s is too short, and a longer one has too many steps to check", m.query.Net.FormatTime(m.time(ticks)))
		return decided{verdict.Result{Reason: verdict.GaveUp{Err: err}}}
	}
	return nil
}

func waitsTooLong(missed verdict.Result) error {
	missed.Reason = verdict.NoDeadline{Finite: true}
	return decided{missed}
}

func (m *measurer) mustNotWaitForEver(options Options, missed verdict.Result) error {
	f := m.over(m.forEver())
	endless := m.about(f, options)
	result, err := endless.run()
	if err == nil && result.Kind == verdict.Violated {
		err = endless.addDoubts(&result)
		result.Reason = verdict.NoDeadline{}
		result.Formula = cmp.Or(result.Formula, f)
		return cmp.Or(err, error(decided{result}))
	}
	if err == nil && result.Kind != verdict.Unknown && len(m.query.Net.Liveness) > 0 && m.prefixesRefute() {
		net := *m.query.Net
		net.Liveness = nil
		idle := m.about(f, options)
		idle.query.Net = &net
		result, err = idle.run()
	}
	m.unbounded.finished = result.Kind != verdict.Unknown
	if err == nil && result.Kind == verdict.Violated {
		return waitsTooLong(missed)
	}
	return err
}

// prefixesRefute reports whether a run has violated the formula as soon as it has missed the deadline.
func (m *measurer) prefixesRefute() bool {
	isOther := func(f *mitl.Formula) bool { return f.Op.IsTemporal() && !f.Op.IsPast() && f.Asked() == nil }
	return len(m.query.Assume) == 0 && !m.query.Question.Formula.Has(isOther)
}

// stretch is the steps from one up to another, or a part of the delay before a step if both are that one.
type stretch struct{ from, to int }

// canPump reports whether a run that misses a deadline has a stretch that lengthens the wait each time
// that it is repeated.
//
// It repeats the stretch until that outlasts the rest of the run and all the bounds, with rounds to
// spare for the untimed operators. In the middle of so many rounds, no clock and no part of a formula
// tells one round from the next. So if the wait has grown by all of them, more rounds lengthen it further.
func (m *measurer) canPump(t *replay.Trace, deadline exact.Number) bool {
	t = cmp.Or(t.Imagined, t)
	horizon := t.Run.End.Add(m.time(m.longest))
	spare := int64(2)
	mitl.New(mitl.And, m.query.Question.Formula, mitl.New(mitl.And, m.query.Assume...)).Walk(func(f *mitl.Formula) {
		if f.Op.IsTemporal() {
			horizon = horizon.Add(f.Interval.Low).Add(f.Interval.High)
			spare += 2 + f.Least
		}
	})
	return slices.ContainsFunc(m.stretches(t), func(s stretch) bool {
		period := horizon
		if s.from < s.to {
			period = t.Frames[s.to].Time.Sub(t.Frames[s.from].Time)
		}
		rounds, fits := horizon.Quo(period).Floor().Int64()
		rounds = 2 * (rounds + spare)
		if !fits || rounds > maxPumped/int64(max(s.to-s.from, 1)) || m.ctx.Err() != nil {
			return false
		}
		longer := m.over(m.upTo(deadline.Add(period.Mul(exact.Int(rounds - 1)))))
		goal := engine.Goal{Kind: engine.Satisfy, Formula: mitl.New(mitl.Not, longer), Assume: m.query.Assume, Watched: m.watched}
		evidence, err := m.confirm(pumped(t.Run, s, period, rounds), goal, "pumping")
		return err == nil && evidence.Confirm != nil && evidence.Trace.Fault == nil
	})
}

// stretches lists the likeliest parts of a run to repeat: a delay that outlasts every bound, and the
// way from a state back to the same one.
func (m *measurer) stretches(t *replay.Trace) (all []stretch) {
	longest := m.time(m.longest)
	delay := func(step int) exact.Number {
		if step == len(t.Frames) {
			return t.Run.End.Sub(t.Frames[step-1].Time)
		}
		return t.Frames[step].Time.Sub(t.Frames[step-1].Time)
	}
	for step := 1; step <= len(t.Frames); step++ {
		if delay(step).Cmp(longest) > 0 {
			all = append(all, stretch{step, step})
		}
	}
	alike := func(a, b exact.Number) bool { return a.Equal(b) || exact.Min(a, b).Cmp(longest) > 0 }
	var cycles []stretch
	for from := 1; from < min(len(t.Frames), maxPumped); from++ {
		start := t.Frames[from]
		length := slices.IndexFunc(t.Frames[from:min(len(t.Frames), from+maxPumped/maxStretch)], func(f replay.Frame) bool {
			return !f.Time.Equal(start.Time) && f.Before.SameDiscrete(start.Before) && slices.EqualFunc(f.Before.Clocks, start.Before.Clocks, alike)
		})
		if length > 0 {
			cycles = append(cycles, stretch{from, from + length})
		}
	}
	for i := 0; i < len(cycles); i += 1 + len(cycles)/maxStretch {
		all = append(all, cycles[i])
	}
	return all
}

// pumped returns a run with so many more rounds of a stretch.
func pumped(run *model.Run, s stretch, period exact.Number, rounds int64) *model.Run {
	longer := &model.Run{Steps: slices.Clone(run.Steps[:s.to])}
	var shift exact.Number
	add := func(steps []model.Step) {
		for _, step := range steps {
			step.Time = step.Time.Add(shift)
			longer.Steps = append(longer.Steps, step)
		}
	}
	for range rounds {
		shift = shift.Add(period)
		add(run.Steps[s.from:s.to])
	}
	add(run.Steps[s.to:])
	longer.End = run.End.Add(shift)
	if run.Loop != nil {
		loop := *run.Loop
		if loop.From > s.from {
			loop.From += len(longer.Steps) - len(run.Steps)
		}
		longer.Loop = &loop
	}
	return longer
}
