package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// confirm replays a run that an engine has found, and judges it without the engine's help.
func (c *checker) confirm(run *model.Run, goal engine.Goal, finder string) (engine.Evidence, error) {
	j := judge{ctx: c.ctx, net: c.query.Net, goal: goal, watched: evidence.Watching(goal)}
	j.watched.Pos = c.query.Question.Pos
	first, err := replay.Run(j.net, run, j.watched)
	if err != nil {
		return engine.Evidence{}, engine.Bug(finder, err)
	}
	if witness := c.witnessBeforeFault(first, run, j); witness != nil {
		return engine.Evidence{Trace: witness}, nil
	}
	j.first = first
	shown, err := j.accept(first)
	restsOnEngine := err == nil && first.Fault == nil && j.restsOnEngine(shown)
	switch {
	case c.ctx.Err() != nil && (err != nil || restsOnEngine):
		return engine.Evidence{}, fmt.Errorf("%w, while a run was being confirmed", context.Cause(c.ctx))
	case errors.Is(err, signal.ErrShortLoop):
		return engine.Evidence{}, fmt.Errorf("a run was found but could not be confirmed: %w", err)
	case err != nil:
		return engine.Evidence{}, engine.Bug(finder, err)
	case restsOnEngine:
		return engine.Evidence{Trace: shown}, nil
	}
	// Other runs are judged once the search is over, and take no longer than this one has.
	j.ctx = context.WithoutCancel(c.ctx)
	return engine.Evidence{Trace: shown, Confirm: j.confirm}, nil
}

// judge accepts the runs that are as good evidence as the first.
type judge struct {
	ctx     context.Context
	net     *model.Network
	goal    engine.Goal
	watched *mitl.Formula
	first   *replay.Trace
}

// accept returns the part of a trace to show, if it ends in the same fault as the first or, if
// that has none, meets the goal.
func (j judge) accept(t *replay.Trace) (*replay.Trace, error) {
	switch fault := j.first.Fault; {
	case fault != nil && t.Fault != nil && *fault == *t.Fault:
		return t, nil
	case fault != nil || t.Fault != nil:
		return nil, errors.New("it does not fault in the same way")
	case t.Halts():
		return evidence.RealPart(j.ctx, t, j.goal)
	}
	return t, evidence.Meets(j.ctx, t, j.goal)
}

// confirm judges another run. If the first one halts, this one gets the same imagined end.
func (j judge) confirm(run *model.Run) (*replay.Trace, error) {
	halts := j.first.Fault == nil && j.first.Halts()
	if halts && run.Loop != nil {
		return nil, errors.New("it does not end")
	}
	if halts {
		run = j.first.WithSameEnd(run)
	}
	t, err := replay.Run(j.net, run, j.watched)
	if err == nil {
		t, err = j.accept(t)
	}
	if err == nil && t.Fault == nil && j.restsOnEngine(t) {
		err = errors.New("only the engine could tell")
	}
	return t, err
}

// restsOnEngine reports whether the replay has to take the engine's word for a part of what a trace shows.
func (j judge) restsOnEngine(t *replay.Trace) bool {
	switch j.goal.Kind {
	case engine.Timelock, engine.Stay:
		return true
	case engine.Hang, engine.LazyHang:
		if t.Imagined == nil {
			break
		}
		if plainly, _ := stuck.Until(j.ctx).HangsPlainly(t.Final); !plainly {
			return true
		}
	}
	return evidence.Drifts(cmp.Or(t.Imagined, t), j.goal.Whole())
}
