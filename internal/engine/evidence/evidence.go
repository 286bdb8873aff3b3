// Package evidence judges a replayed run against the goal that it was found for, without the testers.
package evidence

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Meets says why a trace without a fault does not meet a goal, or returns nil if it does.
// Whether a state is a timelock is left to the engine.
func Meets(t *replay.Trace, goal engine.Goal) error {
	loop := t.Run.Loop
	switch {
	case loop != nil && loop.Zeno:
		return errors.New("its loop is Zeno")
	case goal.Kind == engine.Fault:
		return errors.New("it does not fault")
	case goal.Kind == engine.Loop && loop == nil:
		return errors.New("it has no loop")
	case goal.Kind == engine.Last || goal.Kind == engine.Timelock:
		return nil
	case goal.Kind == engine.Deadlock:
		if _, deadlocked := stuck.Explain(t.Final); !deadlocked {
			return errors.New("it does not end in a deadlock")
		}
		return nil
	case t.Stops() && t.Net.Semantics == model.Simultaneous:
		if goal.Kind != engine.Reach || !HoldsIn(t.Final, goal.State) {
			return errors.New("it does not end inside a delay")
		}
		return nil
	}
	return satisfies(t, goal.Formula)
}

func satisfies(t *replay.Trace, f *mitl.Formula) error {
	allowed := []signal.Truth{signal.True}
	if Drifts(t, f) {
		// Later rounds have other times, so only the first can be evaluated. It must not refute f.
		first := *t
		first.Run = &model.Run{Steps: t.Run.Steps, End: t.Run.End}
		t, allowed = &first, append(allowed, signal.Open)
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

// HoldsIn evaluates a state formula.
func HoldsIn(s replay.State, f *mitl.Formula) bool {
	arg := func(i int) bool { return HoldsIn(s, f.Args[i]) }
	switch f.Op {
	case mitl.State:
		value, err := s.Eval(f.Expr)
		return err == nil && value != 0
	case mitl.ClockTest:
		margin, err := s.Margin(f.Clock)
		return err == nil && f.Clock.Op.Accepts(margin.Sign())
	case mitl.Deadlock:
		_, deadlocked := stuck.Explain(s)
		return deadlocked
	case mitl.Not:
		return !arg(0)
	case mitl.Implies:
		return !arg(0) || arg(1)
	case mitl.Iff:
		return arg(0) == arg(1)
	}
	decisive := f.Op == mitl.Or
	return slices.ContainsFunc(f.Args, func(g *mitl.Formula) bool { return HoldsIn(s, g) == decisive }) == decisive
}
