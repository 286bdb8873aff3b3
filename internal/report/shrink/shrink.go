// Package shrink makes the evidence for a verdict easy to read: no move that it does not need, and
// the roundest, earliest times that work. It knows nothing of the question. It proposes simpler
// runs, and keeps those that the verdict's own judge confirms.
package shrink

import (
	"cmp"
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// budget bounds the replaying that one trace gets, in steps times the size of a state.
const budget = 200_000

// Trace returns the simplest evidence for the result that it finds. That is the result's own trace
// if there is no way to confirm another. The same result always gives the same trace, unless ctx
// ends first.
func Trace(ctx context.Context, result verdict.Result) *replay.Trace {
	// A remark may name the times and values of this very run.
	if result.Trace == nil || result.Confirm == nil || result.Remark != "" {
		return result.Trace
	}
	t := &shrinker{ctx: ctx, judge: result.Confirm, net: result.Trace.Net, best: result.Trace, budget: budget}
	t.units = unitsOf(t.net)
	t.cost = t.costOf(t.best.Run)
	// Cheap passes with large effects go first, in case the budget runs out.
	passes := []func(){
		t.cutTail, t.dropEmptySteps, t.dropAutomata, t.idleInsteadOfLooping, t.dropCycles, t.calmSignals, t.dropExchanges, t.dropMoves,
		t.dropEmptySteps, t.round, t.hasten, t.dropPairs,
	}
	for i, idle := 0, 0; idle < len(passes) && !t.spent(); i++ {
		before := t.best
		passes[i%len(passes)]()
		idle++
		if t.best != before {
			idle = 0
		}
	}
	return t.best
}

// shrinker is the search for a simpler trace.
type shrinker struct {
	ctx    context.Context
	judge  func(*model.Run) (*replay.Trace, error)
	net    *model.Network
	units  []exact.Number // from the roundest down
	budget int

	best *replay.Trace
	cost cost
}

func (t *shrinker) spent() bool { return t.budget <= 0 || t.ctx.Err() != nil }

// confirm returns the trace of a run if it is evidence too, and nil otherwise.
func (t *shrinker) confirm(run *model.Run) *replay.Trace {
	if t.spent() || !t.inOrder(run) {
		return nil
	}
	t.budget -= len(run.Steps) * (4 + len(t.net.Automata) + (len(t.net.Variables)+len(t.net.Clocks))/8)
	if trace, err := t.judge(run); err == nil {
		return trace
	}
	return nil
}

// try keeps the first of the runs that is simpler than the best so far and is confirmed.
func (t *shrinker) try(runs ...*model.Run) bool {
	for _, run := range runs {
		t.budget -= len(run.Steps)
		if !t.costOf(run).below(t.cost) {
			continue
		}
		if trace := t.confirm(run); trace != nil {
			t.best = trace
			t.cost = t.costOf(trace.Run)
			return true
		}
	}
	return false
}

// tryEach offers each step, from the last to the second, to a function that may remove steps.
func (t *shrinker) tryEach(simplify func(step int)) {
	for i := len(t.best.Run.Steps) - 1; i > 0 && !t.spent(); i = min(i, len(t.best.Run.Steps)) - 1 {
		simplify(i)
	}
}

// inOrder spares the judge the runs whose times or loop make no sense.
func (t *shrinker) inOrder(run *model.Run) bool {
	for i := 1; i <= len(run.Steps); i++ {
		delay := timeOf(run, i).Cmp(timeOf(run, i-1))
		if delay < 0 || delay == 0 && i < len(run.Steps) && t.net.Semantics == model.Simultaneous {
			return false
		}
	}
	return run.Loop == nil || run.Loop.From < len(run.Steps)
}

// cost is how hard a run is to read.
type cost struct {
	counts [5]int // moves, changes of signals, the kind of loop, steps, and how odd the times are
	times  exact.Number
}

func (c cost) below(other cost) bool {
	return cmp.Or(slices.Compare(c.counts[:], other.counts[:]), c.times.Cmp(other.times)) < 0
}

func (t *shrinker) costOf(run *model.Run) cost {
	var moves, changes, loop, oddness int
	var times exact.Number
	for i, step := range run.Steps {
		moves += len(step.Moves)
		changes += signalChanges(run, i)
		if !timeOf(run, i+1).Equal(step.Time) {
			oddness += t.oddness(timeOf(run, i+1))
		}
		times = times.Add(timeOf(run, i+1))
	}
	if run.Loop != nil {
		loop = 1
		if !run.Loop.Exact {
			loop = 2
		}
	}
	return cost{[...]int{moves, changes, loop, len(run.Steps), oddness}, times}
}
