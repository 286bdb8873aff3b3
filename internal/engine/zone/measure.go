package zone

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/store"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// noValue is the value of a term over no states.
const noValue = "none"

var errHugeValue = errors.New("the clock's bound is more than 2^40 steps of the model's time bounds")

// measure answers Supremum and Infimum, one term at a time.
// A whole number reads like 7, and a clock like <= 5, < 5, >= 5, > 5 or unbounded.
func (e *Engine) measure(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if e.net.Semantics != model.Interleaved {
		return engine.Outcome{}, errNotInterleaved
	}
	spec := symbolic.Spec{Target: goal.State, Watched: goal.Watched}
	var values []string
	for _, term := range goal.Terms {
		measure := e.measureNumber
		if term.Expr == nil {
			measure = e.measureClock
		}
		answer, err := measure(ctx, spec, term, goal.Kind == engine.Supremum)
		if answer.Run != nil || err != nil {
			return answer, err
		}
		values = append(values, answer.Value)
	}
	return engine.Outcome{Value: strings.Join(values, ", ")}, nil
}

// survey calls look for each piece of each reachable state that meets the target.
// It returns a run only if it comes across a fault.
func (e *Engine) survey(ctx context.Context, spec symbolic.Spec, look func(*walk)) (*model.Run, error) {
	system, err := e.compile(spec)
	if err != nil {
		return nil, err
	}
	w := e.newWalk(ctx, system)
	defer e.close(w)
	w.goal = func() { w.Meets(func() bool { look(w); return !w.over() }) }
	w.start()
	w.explore(unlimited)
	return w.run()
}

func (e *Engine) measureNumber(ctx context.Context, spec symbolic.Spec, term query.Term, highest bool) (engine.Outcome, error) {
	var best int64
	seen := false
	run, err := e.survey(ctx, spec, func(w *walk) {
		value, ok := w.Value(term.Expr)
		if !ok {
			w.fail(fmt.Errorf("%s meets a fault in a reachable state; exclude that state, as in sup{condition}: term", term.Text))
		}
		if !seen || (value > best) == highest {
			best, seen = value, true
		}
	})
	if !seen {
		return engine.Outcome{Run: run, Value: noValue}, err
	}
	return engine.Outcome{Run: run, Value: fmt.Sprint(best)}, err
}

// measureClock doubles the ceiling of a clock until its extreme value lies below it.
func (e *Engine) measureClock(ctx context.Context, spec symbolic.Spec, term query.Term, highest bool) (engine.Outcome, error) {
	system, err := e.compile(spec)
	if err != nil {
		return engine.Outcome{}, err
	}
	first := 2*slices.Max(system.Grid.Ceilings) + 1
	for ticks := first; ticks <= 4*model.MaxTicks; ticks *= 2 {
		spec.Gauge = &symbolic.Gauge{Clock: term.Clock, Upper: highest, Ticks: ticks}
		widest := -dbm.Infinity
		run, err := e.survey(ctx, spec, func(w *walk) {
			if highest {
				widest = max(widest, w.Zone().At(int(term.Clock)+1, 0))
			} else {
				widest = max(widest, w.Zone().At(0, int(term.Clock)+1))
			}
		})
		switch {
		case run != nil || err != nil || widest == -dbm.Infinity:
			return engine.Outcome{Run: run, Value: noValue}, err
		case -ticks < widest.Value() && widest.Value() < ticks:
			return engine.Outcome{Value: e.formatBound(widest, highest, system.Grid.Tick)}, nil
		case highest && ticks == first:
			spec.Gauge.Ticks = dbm.Unread
			if grows, err := e.growsForEver(ctx, spec); grows || err != nil {
				return engine.Outcome{Value: "unbounded"}, err
			}
		}
	}
	return engine.Outcome{}, errHugeValue
}

func (e *Engine) formatBound(b dbm.Bound, upper bool, tick exact.Number) string {
	op, value := "<", exact.Int(b.Value()).Mul(tick)
	if !upper {
		op, value = ">", value.Neg()
	}
	if !b.IsStrict() {
		op += "="
	}
	return op + " " + e.net.FormatTime(value)
}

// growsForEver reports whether time can diverge in a loop that leaves the gauged clock alone, and
// from which a way that does so too leads to the target.
func (e *Engine) growsForEver(ctx context.Context, spec symbolic.Spec) (bool, error) {
	w, err := e.newLoopWalk(ctx, spec)
	if err != nil {
		return false, err
	}
	defer e.close(w)
	g, targets := w.graph, map[store.ID]bool{}
	w.exact = true
	w.goal = func() { w.Meets(func() bool { targets[w.states.Len()-1] = true; return false }) }
	banned := g.newLabel()
	banned.add(g.sets(int(spec.Gauge.Clock) + 1))
	w.start()
	for complete := false; !complete; {
		complete = w.explore(2*w.edges + firstLook)
		seen := make([]bool, w.states.Len())
		var queue []store.ID
		for _, c := range w.accepting(banned) {
			queue = append(queue, c.states[0])
		}
		for ; len(queue) > 0; queue = queue[1:] {
			if targets[queue[0]] {
				return true, w.err
			}
			for a := range g.from(queue[0]) {
				if !seen[a.to] && !g.labels[a.label].meets(banned) {
					seen[a.to], queue = true, append(queue, a.to)
				}
			}
		}
	}
	return false, w.err
}
