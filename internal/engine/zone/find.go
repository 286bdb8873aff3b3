package zone

import (
	"context"
	"errors"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// Find looks for a run that meets the goal, among the runs of every length.
func (e *Engine) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if err := context.Cause(ctx); err != nil {
		return engine.Outcome{}, e.explain(err)
	}
	build := goal.QueuedTesters
	if e.options.Plain {
		build = goal.Testers
	}
	testers, err := build(e.net)
	if err != nil {
		return engine.Outcome{}, err
	}
	e.spent = 0
	// The next pulse of the search itself meets the same error.
	e.symmetries.GivesUp = func() bool { return e.pulse(ctx) != nil }
	before := e.finished.Zones
	var outcome engine.Outcome
	if goal.Kind == engine.Supremum || goal.Kind == engine.Infimum {
		outcome, err = e.measure(ctx, goal)
	} else {
		outcome.Run, err = e.find(ctx, goal, testers)
	}
	switch {
	case errors.Is(err, errUnshown):
		return engine.Outcome{Evidence: &engine.Evidence{}, Complete: true, Zones: e.finished.Zones - before}, nil
	case errors.Is(err, errEffort), e.options.Effort > 0 && errors.Is(err, ErrMemory):
		return engine.Outcome{}, nil
	case err != nil:
		return engine.Outcome{}, e.explain(err)
	}
	outcome.Complete = true
	outcome.Zones = e.finished.Zones - before
	outcome.FaultFree = outcome.Run == nil && seesEveryState(goal, testers)
	return outcome, nil
}

var errNotInterleaved = errors.New("of Uppaal's queries, only A[] and E<> have a meaning under simultaneous semantics; use interleaved")

func (e *Engine) find(ctx context.Context, goal engine.Goal, testers *tester.Set) (*model.Run, error) {
	p := watching(goal.Watched)
	p.product.Halting.EndsAssumptions = goal.UntilHalt
	p.expected = goal.Demand != nil || goal.Kind == engine.Loop && goal.Formula == nil
	switch goal.Kind {
	case engine.Reach:
		return e.findState(ctx, p, goal, testers)
	case engine.Satisfy:
		p.product.Testers = testers
		p.product.Halting.WhenSettled = goal.HaltsWhenSettled(testers)
		return e.findRun(ctx, p)
	case engine.Loop:
		p.product.Testers = testers
		p.anyLoop = goal.Formula == nil && len(goal.Assume) == 0 && len(e.net.Liveness) == 0
		return e.findLoop(ctx, p)
	case engine.Hang:
		p.product.Testers = testers
		return e.findHang(ctx, p, graph.Eager)
	case engine.LazyHang:
		p.product.Testers = testers
		return e.findHang(ctx, p, graph.VeryLazy)
	case engine.Deadlock:
		p.product.Target = goal.State
		p.product.Stop = product.AtJam
		return e.findPrefix(ctx, p)
	case engine.Timelock:
		return e.findTimelock(ctx, p, goal.FaultFree)
	case engine.Stay:
		if e.net.Semantics != model.Interleaved {
			return nil, errNotInterleaved
		}
		p.product = product.Options{Trigger: goal.Trigger, Confined: goal.State, Loops: product.ZenoLoops}
		p.abstraction.Bisimilar = true
		return e.findLoop(ctx, p)
	}
	return e.findPrefix(ctx, p)
}

func (e *Engine) findState(ctx context.Context, p plan, goal engine.Goal, testers *tester.Set) (*model.Run, error) {
	p.product.Testers = testers
	if len(goal.Assume) > 0 {
		p.product.Halting.WhenSettled = goal.HaltsWhenSettled(testers)
		if p.product.Halting.WhenSettled && e.net.Semantics == model.Simultaneous {
			p.product.Halting.Entered = goal.State
		}
		return e.findRun(ctx, p)
	}
	// A state that is seen only at an instant needs the testers: a mixed one, a clock's value, or an event.
	_, discrete := goal.State.Discrete()
	if !e.options.Plain && !goal.State.ReadsEvent(e.net) && (e.net.Semantics == model.Interleaved || discrete && e.net.Edges != model.Unrestricted) {
		p.product.Testers = nil
	}
	p.product.Target = goal.State
	p.product.Stop = product.AtTarget
	return e.findPrefix(ctx, p)
}

// seesEveryState reports whether a search that finds nothing has been everywhere. Testers cut off
// the runs that they reject, unless they start by waiting for something that may come at any time.
func seesEveryState(goal engine.Goal, testers *tester.Set) bool {
	switch goal.Kind {
	case engine.Satisfy, engine.Reach:
	case engine.Loop, engine.Hang, engine.LazyHang, engine.Stay:
		return false
	default:
		return true
	}
	f, waits := goal.Whole(), mitl.Eventually
	if f.Op == mitl.Not {
		f, waits = f.Args[0], mitl.Always
	}
	if f.Op != waits || !f.Interval.IsAll() || len(testers.Nodes) == 1 {
		return false
	}
	// Testers that find a prefix accept it; no test stops the wait of the others.
	return testers.Finite || testers.Endless
}

// A prefix is a plainer counterexample than a loop, so it gets a good start.
var prefixOdds = odds{headStart: 64, first: 1, second: 1}

// findRun looks for a prefix or a loop that the testers accept.
func (e *Engine) findRun(ctx context.Context, p plan) (*model.Run, error) {
	var attempts []attempt
	add := func(find func(context.Context, plan) (*model.Run, error)) {
		attempts = append(attempts, func() (*model.Run, bool, error) {
			run, err := find(ctx, p)
			return run, false, err
		})
	}
	if p.product.Testers.Finite || e.options.Plain {
		add(e.findPrefix)
	}
	if p.product.Testers.Endless || e.options.Plain {
		add(e.findLoop)
	}
	return e.race(prefixOdds, attempts...)
}
