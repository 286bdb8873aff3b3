// Package evidence judges a replayed run against the goal that it was found for, without the testers.
package evidence

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Watching returns a formula that has the replay look for a fault in anything that a goal watches,
// and tell clock values apart just as far as its search does.
func Watching(goal engine.Goal) *mitl.Formula {
	all := mitl.New(mitl.And)
	for _, e := range goal.Watched {
		all.Args = append(all.Args, mitl.New(mitl.Always, mitl.Atom(e, "")))
	}
	for _, comparison := range goal.Whole().Comparisons() {
		all.Args = append(all.Args, &mitl.Formula{Op: mitl.ClockTest, Clock: comparison})
	}
	return all
}

// Meets says why a trace without a fault does not meet a goal, or returns nil if it does.
// It leaves to the engine whether time cannot diverge from a state, and whether a path is maximal.
// If ctx ends first, it returns the cause.
func Meets(ctx context.Context, t *replay.Trace, goal engine.Goal) error {
	loop := t.Run.Loop
	switch {
	case goal.Kind == engine.Stay:
		return nil
	case loop != nil && loop.Zeno:
		return errors.New("its loop is Zeno")
	case goal.Kind == engine.Fault:
		return errors.New("it does not fault")
	case goal.Kind == engine.Loop && (loop == nil || t.Halts()):
		return errors.New("it has no loop")
	case goal.Kind == engine.Deadlock, goal.Kind == engine.Timelock:
		return isStuck(ctx, t, goal)
	case t.Halts():
		_, err := RealPart(ctx, t, goal)
		return err
	case t.Stops() && t.Net.Semantics == model.Simultaneous:
		if goal.Kind != engine.Reach || len(goal.Assume) > 0 {
			return errors.New("it does not end inside a delay")
		}
		return endsIn(ctx, t, goal.State)
	}
	return satisfies(t, goal.Whole())
}

func isStuck(ctx context.Context, t *replay.Trace, goal engine.Goal) error {
	if stuck.IsLastInstant(t) {
		cornered, err := stuck.Until(ctx).Cornered(t.Final)
		if err != nil {
			return err
		}
		if len(cornered) == 0 {
			return errors.New("each automaton that must move at its end can")
		}
	}
	if goal.Kind == engine.Deadlock {
		return endsIn(ctx, t, goal.State)
	}
	return nil
}

func endsIn(ctx context.Context, t *replay.Trace, state *mitl.Formula) error {
	holds, err := stuck.Until(ctx).HoldsIn(t.Final, state)
	if err == nil && !holds {
		return errors.New("it does not end in the state that is sought")
	}
	return err
}

// RealPart returns the real part of a run that halts, if the run meets a goal.
func RealPart(ctx context.Context, t *replay.Trace, goal engine.Goal) (*replay.Trace, error) {
	hangs := goal.Kind == engine.Hang || goal.Kind == engine.LazyHang
	ofWhole := mitl.New(mitl.And, goal.Assume...)
	switch {
	case goal.UntilHalt:
		ofWhole = goal.Sought() // see MeetsUpToHalt for the rest
	case hangs:
		ofWhole = goal.Whole()
	}
	if err := satisfies(t, ofWhole); err != nil {
		return nil, err
	}
	goal.Assume = nil
	err := errors.New("it halts where it cannot")
	for _, part := range t.RealParts(goal.Sought()) {
		if hangs && stuck.StopsTime(part.Final) {
			return part, nil
		}
		if !hangs {
			err = Meets(ctx, part, goal)
		}
		if err == nil {
			return part, nil
		}
	}
	return nil, err
}

func satisfies(t *replay.Trace, f *mitl.Formula) error {
	allowed := []signal.Truth{signal.True}
	if Drifts(t, f) {
		// Later rounds have other times, so only the first can be evaluated. It must not refute f.
		first := *t
		first.Run = &model.Run{Steps: t.Run.Steps, End: t.Run.End}
		t = &first
		allowed = append(allowed, signal.Open)
	}
	evaluation, err := signal.Evaluate(f, signal.FromTrace(t))
	if err == nil && !slices.Contains(allowed, evaluation.Truth()) {
		return fmt.Errorf("%s should be true on it, and is %s", f, evaluation.Truth())
	}
	return err
}

// Drifts reports whether the delays of t change from round to round, in a way that f could notice.
func Drifts(t *replay.Trace, f *mitl.Formula) bool {
	return t.Run.Loop != nil && !t.Run.Loop.Exact && f.Has(func(g *mitl.Formula) bool {
		return g.Op == mitl.ClockTest || g.Op.IsTemporal() && (g.Interval.Bounded || g.Interval.Low.Sign() > 0)
	})
}

// MeetsUpToHalt reports whether a run that halts has not violated f until just after it does.
func MeetsUpToHalt(t *replay.Trace, f *mitl.Formula) bool {
	moment := t.Run.End
	f.Walk(func(g *mitl.Formula) { moment = exact.GCD(moment, exact.GCD(g.Interval.Low, g.Interval.High)) })
	for _, step := range t.Run.Steps {
		moment = exact.GCD(moment, step.Time)
	}
	steps := t.Run.Steps[:t.HaltingStep()+1]
	end := steps[len(steps)-1].Time.Add(moment.Quo(exact.Int(2)))
	start, err := replay.Run(t.Net, &model.Run{Steps: steps, End: end}, f)
	if err != nil {
		return false
	}
	evaluation, err := signal.Evaluate(f, signal.FromTrace(start))
	return err == nil && evaluation.Truth() != signal.False
}
