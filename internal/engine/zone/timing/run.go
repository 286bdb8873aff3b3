package timing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

var errNoTimes = errors.New("the zone engine found a path, but no times for it within 64 bits; use rounder or smaller bounds")

// Timer gives times to the paths of one t.
type Timer struct {
	Net      *model.Network
	Grid     model.Grid
	Size     int                // of a zone; the network's clocks come first
	Compared []model.Comparison // what a formula may ask of the network's clocks at any time
}

// Prefix returns a run along a path that starts with the edge into an initial state.
func (t Timer) Prefix(ctx context.Context, path []symbolic.Edge) (*model.Run, error) {
	return t.Lasso(ctx, path, nil)
}

// Lasso returns a run along a path and then round a cycle, which may be Zeno.
func (t Timer) Lasso(ctx context.Context, path, cycle []symbolic.Edge) (*model.Run, error) {
	path, cycle = rotate(path, cycle)
	sch := newSchedule(t.Size, slices.Concat(path, cycle))
	sol, ok := solver{ctx, t.Grid.Tick}.solve(sch)
	if !ok {
		return nil, cmp.Or(context.Cause(ctx), errNoTimes)
	}
	run := sch.run(t, sol, len(sch.edges))
	if len(cycle) > 0 {
		run.Loop = &model.Loop{From: len(path), Zeno: true}
	}
	return prune(t.Net, run, sch.edges), nil
}

// run returns the run of the first so many edges.
func (sch *schedule) run(t Timer, sol solution, edges int) *model.Run {
	timeOf := func(point int) exact.Number {
		return exact.Ratio(sol.times[point], sol.parts).Mul(t.Grid.Tick)
	}
	run := &model.Run{End: timeOf(append(sch.starts, sch.now)[edges])}
	signals := make([]model.SignalValue, len(t.Net.Signals()))
	for i, e := range sch.edges[:edges] {
		signals = slices.Clone(signals)
		for j, s := range e.Signals {
			// A signal that may have either value keeps the one that it had.
			signals[j].At = s.At > 0 || s.At < 0 && (signals[j].After || i == 0 && s.After > 0)
			signals[j].After = s.After > 0 || s.After < 0 && signals[j].At
		}
		run.Steps = append(run.Steps, model.Step{Time: timeOf(sch.starts[i]), Moves: slices.Clone(e.Moves), Signals: signals, Halts: e.Halts})
	}
	return run
}

// prune drops the steps in which nothing happens.
func prune(net *model.Network, run *model.Run, edges []symbolic.Edge) *model.Run {
	steps := run.Steps
	from := -1
	if run.Loop != nil {
		from = run.Loop.From
	}
	run.Steps = steps[:1:1]
	for i := 1; i < len(steps); i++ {
		steady := slices.EqualFunc(steps[i-1].Signals, steps[i].Signals, func(old, s model.SignalValue) bool {
			return s.At == old.After && s.After == old.After
		})
		stops := net.Semantics == model.Simultaneous && steps[i].Time.Equal(run.End)
		if i == from {
			run.Loop.From = len(run.Steps)
		}
		if len(steps[i].Moves) > 0 || steps[i].Halts || !steady || stops || i == from || edges[i].Needed && from > 0 && i > from {
			run.Steps = append(run.Steps, steps[i])
		}
	}
	return run
}

// join puts together the edges that came in two halves.
func join(halves []symbolic.Edge) (edges []symbolic.Edge) {
	for _, e := range halves {
		if !e.Resumed {
			edges = append(edges, e)
			continue
		}
		whole := &edges[len(edges)-1]
		whole.Ops = slices.Concat(whole.Ops, e.Ops)
		whole.Signals = slices.Clone(whole.Signals)
		for i, s := range e.Signals {
			whole.Signals[i].After = s.After
		}
	}
	return edges
}

// rotate makes a cycle start with a move, or else with a change of a signal, if it has one.
func rotate(path, cycle []symbolic.Edge) (_, _ []symbolic.Edge) {
	if len(cycle) > 0 && cycle[0].Resumed {
		path, cycle = slices.Concat(path, cycle[:1]), slices.Concat(cycle[1:], cycle[:1])
	}
	path, cycle = join(path), join(cycle)
	first := slices.IndexFunc(cycle, func(e symbolic.Edge) bool { return len(e.Moves) > 0 })
	for i := 0; first < 0 && i < len(cycle); i++ {
		if !slices.Equal(cycle[i].Signals, cycle[(i+len(cycle)-1)%len(cycle)].Signals) {
			first = i
		}
	}
	if first < 0 {
		return path, cycle
	}
	return slices.Concat(path, cycle[:first]), slices.Concat(cycle[first:], cycle[:first])
}
