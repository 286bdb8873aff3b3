package zone_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// find returns the replayed run that an engine finds, if any, once it has checked that the run
// meets the goal or ends in a fault.
func find(ctx context.Context, zones *zone.Engine, net *model.Network, goal engine.Goal) (*replay.Trace, error) {
	outcome, err := zones.Find(ctx, goal)
	if err != nil || outcome.Run == nil {
		return nil, err
	}
	trace, err := replay.Run(net, outcome.Run, goal.Whole())
	if err == nil && trace.Fault == nil {
		err = meets(trace, goal)
	}
	if err != nil {
		return nil, fmt.Errorf("%w\nin the run %+v, loop %+v", err, outcome.Run, outcome.Run.Loop)
	}
	return trace, nil
}

func meets(trace *replay.Trace, goal engine.Goal) error {
	loop := trace.Run.Loop
	switch {
	case goal.Kind == engine.Fault:
		return errors.New("there is no fault")
	case trace.Halts(), stuck.IsLastInstant(trace) && (goal.Kind == engine.Deadlock || goal.Kind == engine.Timelock):
		return evidence.Meets(context.Background(), trace, goal)
	case goal.Kind == engine.Deadlock:
		if _, deadlocked := stuck.Explain(trace.Final); !deadlocked {
			return errors.New("there is no deadlock")
		}
		return nil
	case goal.Kind == engine.Timelock:
		return nil
	case goal.Kind == engine.Loop && loop == nil:
		return errors.New("there is no loop")
	case loop != nil && !loop.Exact:
		return nil // the evaluator cannot follow delays that drift
	case goal.Kind == engine.Reach && trace.Stops() && holdsIn(trace.Final, goal.State):
		return nil
	}
	evaluation, err := signal.Evaluate(goal.Whole(), signal.FromTrace(trace))
	if err != nil {
		return err
	}
	// The testers may see what the evaluator leaves open, such as that p || !p will hold.
	if truth := evaluation.Truth(); truth == signal.False || truth == signal.Open && goal.Kind == engine.Reach {
		return fmt.Errorf("the formula is %v", truth)
	}
	return nil
}

func holdsIn(state replay.State, f *mitl.Formula) bool {
	if e, ok := f.Discrete(); ok {
		value, _ := state.Eval(e)
		return value != 0
	}
	count := 0
	for _, arg := range f.Args {
		count += int(model.Bool(holdsIn(state, arg)))
	}
	switch f.Op {
	case mitl.ClockTest:
		margin, _ := state.Margin(f.Clock)
		return f.Clock.Op.Accepts(margin.Sign())
	case mitl.Not:
		return count == 0
	case mitl.And:
		return count == len(f.Args)
	case mitl.Or:
		return count > 0
	case mitl.Iff:
		return count != 1
	}
	return !holdsIn(state, f.Args[0]) || holdsIn(state, f.Args[1])
}

// describeState returns a formula for a discrete state and the whole parts of some clock values.
func describeState(discrete, timed replay.State) *mitl.Formula {
	var parts []*mitl.Formula
	for a, l := range discrete.Locations {
		parts = append(parts, mitl.Atom(model.At{Automaton: a, Location: l}, fmt.Sprint("at", a, l)))
	}
	for id, value := range discrete.Values {
		parts = append(parts, mitl.Atom(model.Apply(model.Equal, model.Var(id), model.Const(value)), fmt.Sprint("is", id, value)))
	}
	for id, value := range timed.Clocks {
		// The end of a simultaneous run is not part of it, but what comes just before is.
		for i, op := range []model.Op{model.AtMost, model.Greater} {
			bound := value.Neg().Floor().Neg().Sub(exact.Int(int64(i)))
			c := model.Comparison{Clock: model.ClockID(id), Minus: model.NoClock, Op: op, Bound: model.Time{Unit: bound}}
			parts = append(parts, &mitl.Formula{Op: mitl.ClockTest, Clock: c, Text: fmt.Sprint("clock", id, op, bound)})
		}
	}
	return mitl.New(mitl.And, parts...)
}

func newGoal(kind engine.Kind, f *mitl.Formula) engine.Goal {
	goal := engine.Goal{Kind: kind, Formula: f, Watched: f.Expressions()}
	switch kind {
	case engine.Reach:
		goal.State, goal.Formula = f, nil
	case engine.Deadlock:
		goal.State = mitl.New(mitl.Deadlock)
	}
	return goal
}
