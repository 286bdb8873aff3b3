package zone

import (
	"context"

	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/zone/timing"
)

// glance is the budget, in edges, of a search that hopes for an easy find.
const glance = 20_000

// findPrefix looks for a finite run that the testers accept, or without them for one that ends in
// the target. Most simultaneous runs of interest need no two moves at once, so those go first.
func (e *Engine) findPrefix(ctx context.Context, spec symbolic.Spec) (*model.Run, error) {
	spec.Symmetric = true
	system, err := e.compile(spec)
	if err != nil {
		return nil, err
	}
	if e.net.Semantics == model.Simultaneous && !e.options.Plain {
		if run, err := e.searchPrefixes(ctx, system, true, unlimited); run != nil || err != nil {
			return run, err
		}
	}
	return e.searchPrefixes(ctx, system, false, unlimited)
}

func (e *Engine) glanceAtPrefixes(ctx context.Context, spec symbolic.Spec) (*model.Run, error) {
	spec.Symmetric = true
	system, err := e.compile(spec)
	if err != nil {
		return nil, err
	}
	return e.searchPrefixes(ctx, system, true, glance)
}

func (e *Engine) searchPrefixes(ctx context.Context, system *symbolic.System, narrow bool, budget int) (*model.Run, error) {
	w := e.walkPrefixes(ctx, system, narrow, false, budget)
	if w.err == nil && w.found != nil && w.waiting.jumped {
		// A walk that keeps strictly to breadth first may find a shorter path, if it can afford to.
		if short := e.walkPrefixes(ctx, system, narrow, true, w.edges+glance); short.err == nil && short.found != nil {
			w = short
		}
	}
	return w.run()
}

func (e *Engine) walkPrefixes(ctx context.Context, system *symbolic.System, narrow, strict bool, budget int) *walk {
	w := e.newWalk(ctx, system)
	defer e.close(w)
	w.Narrow, w.waiting.strict = narrow, strict
	switch {
	case system.Testers != nil:
		w.goal = func() {
			if !w.Owes() {
				w.reach()
			}
		}
	case system.Target != nil:
		w.goal = func() { w.Meets(func() bool { w.reach(); return false }) }
	}
	w.start()
	w.explore(budget)
	return w
}

// run gives times to the path that the walk has found, if any.
func (w *walk) run() (*model.Run, error) {
	if w.err != nil || w.found == nil {
		return nil, w.err
	}
	return timing.Prefix(w.ctx, w.System, w.found.Edges)
}
