// Package refine asks an engine easier questions first, which is known as abstraction refinement.
//
// An easier question leaves something out, so that it has all the runs of the real one, and more.
// If the engine finds none, there is none. If it finds one, the run is replayed against the real
// question. Where it stands up, it is the answer. Where it does not, some of what was left out
// comes back, until in the end the real question is asked.
//
//	lazy.go    leaves out assumptions, and conjuncts of the formula
//	slice.go   leaves out the automata and signals that cannot influence the goal
//	loose.go   leaves out more of them, for a solver
//
// So a mistake in what is made of a run can only cost time. What must be right is that an easier
// question loses no run.
package refine

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// New returns an engine for a network that searches on engines for its slices.
func New(net *model.Network, on func(*model.Network) engine.Engine) engine.Engine {
	lazily := func(slice *model.Network) engine.Engine {
		exact := on(slice)
		// With fewer conjuncts a goal sees less, so an easier one is sliced again.
		return &lazy{net: slice, exact: exact, easier: &slicer{net: slice, whole: exact, on: on}}
	}
	return validated{net, &slicer{net: net, whole: lazily(net), on: lazily}}
}

// validated refuses a goal that has no testers, even if an easier one would settle it.
type validated struct {
	net   *model.Network
	inner engine.Engine
}

func (v validated) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if _, err := goal.Testers(v.net); err != nil {
		return engine.Outcome{}, err
	}
	return v.inner.Find(ctx, goal)
}

// canRefine reports whether leaving something out can only add runs that meet a goal. That is not so
// of those that ask what a state cannot do, such as a deadlock. For hangs, see slice.go.
func canRefine(goal engine.Goal) bool {
	return isHang(goal) || slices.Contains([]engine.Kind{engine.Satisfy, engine.Reach, engine.Loop, engine.Fault}, goal.Kind)
}

func isHang(goal engine.Goal) bool { return goal.Kind == engine.Hang || goal.Kind == engine.LazyHang }

// tally makes the searches for one goal, and adds up their zones.
type tally struct {
	ctx   context.Context
	zones int
}

func (t *tally) find(e engine.Engine, goal engine.Goal) (engine.Outcome, error) {
	outcome, err := e.Find(t.ctx, goal)
	t.zones += outcome.Zones
	outcome.Zones = t.zones
	return outcome, err
}

// try replays a run, and reports whether it surely meets a goal or faults.
// The trace is nil if the network cannot make the run, or if an engine has left it out as too long.
func try(net *model.Network, run *model.Run, goal engine.Goal) (trace *replay.Trace, isReal bool) {
	if run == nil {
		return nil, false
	}
	trace, err := replay.Run(net, run, evidence.Watching(goal))
	if err != nil {
		return nil, false
	}
	// Only a goal that cannot be refined takes long to judge.
	return trace, trace.Fault != nil || !evidence.Drifts(trace, goal.Whole()) && evidence.Meets(context.Background(), trace, goal) == nil
}

func isReal(net *model.Network, run *model.Run, goal engine.Goal) bool {
	_, ok := try(net, run, goal)
	return ok
}
