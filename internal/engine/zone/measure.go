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
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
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
	p := watching(goal.Watched)
	p.product.Target = goal.State
	var values []string
	for _, term := range goal.Terms {
		measure := e.measureNumber
		if term.Expr == nil {
			measure = e.measureClock
		}
		answer, err := measure(ctx, p, term, goal.Kind == engine.Supremum)
		if answer.Run != nil || err != nil {
			return answer, err
		}
		values = append(values, answer.Value)
	}
	return engine.Outcome{Value: strings.Join(values, ", ")}, nil
}

// survey calls look for each piece of each reachable state that meets the target.
// It returns a run only if it comes across a fault.
func (e *Engine) survey(ctx context.Context, p plan, look func(*walk)) (*model.Run, error) {
	s, err := e.compile(p)
	if err != nil {
		return nil, err
	}
	w := e.newWalk(ctx, s)
	defer e.close(w)
	w.goal = func() {
		w.product.Meets(func() bool {
			look(w)
			return !w.over()
		})
	}
	w.start()
	w.explore(unlimited)
	return w.run()
}

func (e *Engine) measureNumber(ctx context.Context, p plan, term query.Term, highest bool) (engine.Outcome, error) {
	var best int64
	seen := false
	run, err := e.survey(ctx, p, func(w *walk) {
		value, ok := w.network.Value(term.Expr)
		if !ok {
			w.fail(fmt.Errorf("%s meets a fault in a reachable state; exclude that state, as in sup{condition}: term", term.Text))
		}
		if !seen || (value > best) == highest {
			best = value
			seen = true
		}
	})
	if !seen {
		return engine.Outcome{Run: run, Value: noValue}, err
	}
	return engine.Outcome{Run: run, Value: fmt.Sprint(best)}, err
}

// measureClock doubles the LU bound of a clock until its extreme value lies below it.
func (e *Engine) measureClock(ctx context.Context, p plan, term query.Term, highest bool) (engine.Outcome, error) {
	s, err := e.compile(p)
	if err != nil {
		return engine.Outcome{}, err
	}
	first := 2*slices.Max(s.network.Grid.MaxBounds) + 1
	for ticks := first; ticks <= 4*model.MaxTicks; ticks *= 2 {
		p.abstraction.Gauge = &abstraction.Gauge{Clock: term.Clock, Upper: highest, Ticks: ticks}
		widest := -dbm.Infinity
		run, err := e.survey(ctx, p, func(w *walk) {
			if highest {
				widest = max(widest, w.network.Zone.At(int(term.Clock)+1, 0))
			} else {
				widest = max(widest, w.network.Zone.At(0, int(term.Clock)+1))
			}
		})
		switch {
		case run != nil || err != nil || widest == -dbm.Infinity:
			return engine.Outcome{Run: run, Value: noValue}, err
		case -ticks < widest.Value() && widest.Value() < ticks:
			return engine.Outcome{Value: e.formatBound(widest, highest, s.network.Grid.Tick)}, nil
		case highest && ticks == first:
			p.abstraction.Gauge.Ticks = dbm.Unread
			grows, err := e.growsForEver(ctx, p)
			if grows || err != nil {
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
func (e *Engine) growsForEver(ctx context.Context, p plan) (bool, error) {
	p.product.Loops = product.TimedLoops
	w, err := e.newLoopWalk(ctx, p)
	if err != nil {
		return false, err
	}
	defer e.close(w)
	g, targets := w.arcs, map[passed.ID]bool{}
	w.exact = true
	w.goal = func() {
		w.product.Meets(func() bool {
			targets[w.passed.Len()-1] = true
			return false
		})
	}
	banned := g.newLabel()
	banned.add(g.resets(int(p.abstraction.Gauge.Clock) + 1))
	w.start()
	for complete := false; !complete; {
		complete = w.explore(2*w.edges + firstLook)
		seen := make([]bool, w.passed.Len())
		var queue []passed.ID
		for _, c := range w.acceptingSCCs(banned) {
			queue = append(queue, c.states[0])
		}
		for ; len(queue) > 0; queue = queue[1:] {
			if targets[queue[0]] {
				return true, w.err
			}
			for a := range g.from(queue[0]) {
				if !seen[a.to] && !g.labels[a.label].meets(banned) {
					seen[a.to] = true
					queue = append(queue, a.to)
				}
			}
		}
	}
	return false, w.err
}
