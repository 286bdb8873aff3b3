package zone

import (
	"context"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Find looks for a run that meets the goal, among the runs of every length.
func (e *Engine) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if err := context.Cause(ctx); err != nil {
		return engine.Outcome{}, e.explain(err)
	}
	run, err := e.find(ctx, goal)
	if err != nil {
		return engine.Outcome{}, e.explain(err)
	}
	return engine.Outcome{Run: run, Complete: true, FaultFree: run == nil && seesEveryState(goal)}, nil
}

func (e *Engine) find(ctx context.Context, goal engine.Goal) (*model.Run, error) {
	tested := symbolic.Spec{Testers: goal.Testers, Formula: goal.Formula, Watched: goal.Watched}
	switch goal.Kind {
	case engine.Satisfy:
		return e.findRun(ctx, tested)
	case engine.Loop, engine.Last:
		return e.findLoop(ctx, tested)
	case engine.Reach:
		// A state that is seen only at an instant needs the testers: a mixed one, or a clock's value.
		_, discrete := goal.State.Discrete()
		if !e.options.Plain && (e.net.Semantics == model.Interleaved || discrete && e.net.Edges != model.Unrestricted) {
			tested.Testers = nil
		}
		tested.Target, tested.Stop = goal.State, symbolic.AtTarget
		return e.findPrefix(ctx, tested)
	case engine.Deadlock:
		return e.findPrefix(ctx, symbolic.Spec{Watched: goal.Watched, Target: mitl.New(mitl.Deadlock), Stop: symbolic.AtJam})
	case engine.Timelock:
		return e.findTimelock(ctx, goal.Watched)
	}
	return e.findPrefix(ctx, symbolic.Spec{Watched: goal.Watched})
}

// seesEveryState reports whether a search that finds nothing has been everywhere. Testers cut off
// the runs that they reject, unless they start by waiting for something that may come at any time.
func seesEveryState(goal engine.Goal) bool {
	switch goal.Kind {
	case engine.Fault, engine.Deadlock, engine.Timelock:
		return true
	case engine.Loop, engine.Last:
		return false
	}
	f, waits := goal.Formula, mitl.Eventually
	if f.Op == mitl.Not {
		f, waits = f.Args[0], mitl.Always
	}
	if f.Op != waits || !f.Interval.IsAll() || len(goal.Testers.Nodes) == 1 {
		return false
	}
	// Testers that find a prefix accept it; no test stops the wait of the others.
	return goal.Testers.Finite || goal.Testers.Endless
}

// A prefix is a plainer counterexample than a loop, so it gets a good start.
var prefixOdds = odds{headStart: 64, share: 1}

// findRun looks for a prefix or a loop that the testers accept.
func (e *Engine) findRun(ctx context.Context, spec symbolic.Spec) (*model.Run, error) {
	var attempts []attempt
	add := func(find func(context.Context, symbolic.Spec) (*model.Run, error)) {
		attempts = append(attempts, func() (*model.Run, bool, error) {
			run, err := find(ctx, spec)
			return run, false, err
		})
	}
	if spec.Testers.Finite || e.options.Plain {
		add(e.findPrefix)
	}
	if spec.Testers.Endless || e.options.Plain {
		add(e.findLoop)
	}
	return e.race(prefixOdds, attempts...)
}
