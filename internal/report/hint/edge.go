package hint

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// edge tells when the run is a counterexample only because of which state is seen at the instant
// of a move.
func (a adviser) edge() string {
	if a.Net.Semantics != model.Simultaneous || a.query.Question.Kind != query.Satisfies || a.Stops() ||
		len(a.Frames) > maxSteps || a.Run.Loop != nil && !a.Run.Loop.Exact {
		return ""
	}
	if _, violates := a.judge(a.Run); !violates {
		return ""
	}
	for _, edge := range []model.Edge{model.LeftClosed, model.RightClosed} {
		flipped := withEdge(a.Run, edge, func(int) bool { return true })
		if possible, violates := a.judge(flipped); !possible || violates || a.violatesNearby(flipped) {
			continue
		}
		place := "the instant of a move"
		for step := range a.Frames {
			if possible, violates := a.judge(withEdge(a.Run, edge, func(i int) bool { return i == step })); possible && !violates {
				place = "the instant of the move at " + a.time(step)
				break
			}
		}
		seen := [...]string{model.LeftClosed: "old", model.RightClosed: "new"}[edge]
		return fmt.Sprintf("This turns on what is seen at %s: here, the %s state. With `edges: %s` the same moves are no counterexample.",
			place, seen, edge)
	}
	return ""
}

func withEdge(run *model.Run, edge model.Edge, chosen func(step int) bool) *model.Run {
	c := *run
	c.Steps = slices.Clone(run.Steps)
	for i := range c.Steps {
		if !chosen(i) {
			continue
		}
		c.Steps[i].Moves = slices.Clone(c.Steps[i].Moves)
		for j := range c.Steps[i].Moves {
			c.Steps[i].Moves[j].Edge = edge
		}
	}
	return &c
}

// violatesNearby reports whether slightly other times make a counterexample of a run. Round times
// often fall on a bound by chance, and then the edge is not to blame.
func (a adviser) violatesNearby(run *model.Run) bool {
	nudge := a.nudge()
	for from := 1; from <= len(run.Steps); from++ {
		for _, by := range []exact.Number{nudge, nudge.Neg()} {
			alone, withRest := *run, *run
			alone.Steps = slices.Clone(run.Steps)
			withRest.Steps = slices.Clone(run.Steps)
			withRest.End = run.End.Add(by)
			for i := from; i < len(run.Steps); i++ {
				withRest.Steps[i].Time = run.Steps[i].Time.Add(by)
				alone.Steps[from].Time = withRest.Steps[from].Time
			}
			for _, nearby := range []*model.Run{&alone, &withRest} {
				if _, violates := a.judge(nearby); violates {
					return true
				}
			}
		}
	}
	return false
}

// judge replays a run whatever its edges. Result.Confirm cannot, since it is tied to the network's own.
func (a adviser) judge(run *model.Run) (possible, violates bool) {
	net := *a.Net
	net.Edges = model.Unrestricted
	claim := mitl.New(mitl.Implies, mitl.New(mitl.And, a.query.Assume...), a.query.Question.Formula)
	trace, err := replay.Run(&net, run, claim)
	if err != nil || trace.Fault != nil {
		return false, false
	}
	evaluation, err := signal.Evaluate(claim, signal.FromTrace(trace))
	return err == nil, err == nil && evaluation.Truth() == signal.False
}
