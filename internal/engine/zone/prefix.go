package zone

import (
	"context"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/engine/zone/timing"
)

// findPrefix looks for a finite run that the testers accept, or without them for one that ends in
// the target.
func (e *Engine) findPrefix(ctx context.Context, spec symbolic.Spec) (*model.Run, error) {
	spec.Symmetric = true
	if symbolic.SpeaksOfDeadlock(spec.Target) && !e.options.Plain {
		if suspect, err := e.ruleOutDeadlocks(ctx, spec); !suspect {
			return nil, err
		}
	}
	system, err := e.compile(spec)
	if err != nil {
		return nil, err
	}
	for _, narrow := range e.widths() {
		if run, err := e.searchPrefixes(ctx, system, narrow); run != nil || err != nil {
			return run, err
		}
	}
	return nil, nil
}

// ruleOutDeadlocks asks whether any clock values at all meet the target in a reachable discrete
// state. Most networks that are free of deadlocks pass this cheaper test.
func (e *Engine) ruleOutDeadlocks(ctx context.Context, spec symbolic.Spec) (suspect bool, err error) {
	spec.Wary = true
	system, err := e.compile(spec)
	if err != nil {
		return false, err
	}
	for _, narrow := range e.widths() {
		if w := e.walkPrefixes(ctx, system, narrow, false, unlimited); w.over() {
			return w.err == nil, w.err
		}
	}
	return false, nil
}

// widths lists the values of Cursor.Narrow to search with. Most simultaneous runs of interest need
// no two moves at once, so those go first.
func (e *Engine) widths() []bool {
	if e.net.Semantics == model.Simultaneous && !e.options.Plain {
		return []bool{true, false}
	}
	return []bool{false}
}

// spareEdges returns how many edges the search for a shorter path may cost: a tenth of a second's worth or so.
func spareEdges(system *symbolic.System) int { return 20_000_000 / (system.Size()*system.Size() + 256) }

func (e *Engine) searchPrefixes(ctx context.Context, system *symbolic.System, narrow bool) (*model.Run, error) {
	w := e.walkPrefixes(ctx, system, narrow, false, unlimited)
	if w.err == nil && w.found != nil && w.waiting.jumped {
		// A walk that keeps strictly to breadth first may find a shorter path, if it can afford to.
		if short := e.walkPrefixes(ctx, system, narrow, true, spareEdges(system)); short.err == nil && short.found != nil {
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
