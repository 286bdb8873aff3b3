package zone

import (
	"context"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// findPrefix looks for a finite run that the testers accept, or without them for one that ends in
// the target.
func (e *Engine) findPrefix(ctx context.Context, p plan) (*model.Run, error) {
	p.abstraction.Symmetric = true
	if p.product.Target.Uses(mitl.Deadlock) && !e.options.Plain {
		suspect, err := e.ruleOutDeadlocks(ctx, p)
		if !suspect {
			return nil, err
		}
	}
	s, err := e.compile(p)
	if err != nil {
		return nil, err
	}
	for _, narrow := range e.widths() {
		run, err := e.searchPrefixes(ctx, prefixSearch{system: s, hangs: p.hangs, narrow: narrow})
		if run != nil || err != nil {
			return run, err
		}
	}
	return nil, nil
}

// ruleOutDeadlocks asks whether any clock values at all meet the target in a reachable discrete
// state. Most networks that are free of deadlocks pass this cheaper test.
func (e *Engine) ruleOutDeadlocks(ctx context.Context, p plan) (suspect bool, err error) {
	p.abstraction.OverApproximate = true
	s, err := e.compile(p)
	if err != nil {
		return false, err
	}
	for _, narrow := range e.widths() {
		w := e.walkPrefixes(ctx, prefixSearch{system: s, narrow: narrow}, unlimited)
		if w.over() {
			return w.err == nil, w.err
		}
	}
	return false, nil
}

// widths lists the values of graph.Generator.Narrow to search with. Most simultaneous runs of
// interest need no two moves at once, so those go first. A run that is found that way is real.
// Finding none proves nothing, so the full search follows.
func (e *Engine) widths() []bool {
	if e.net.Semantics == model.Simultaneous && !e.options.Plain {
		return []bool{true, false}
	}
	return []bool{false}
}

// prefixSearch is how one walk looks for a prefix.
type prefixSearch struct {
	system *system
	hangs  hangFinder
	narrow bool
	strict bool // keep to breadth first
}

// spareEdges returns how many edges the search for a shorter path may cost: a tenth of a second's worth or so.
func spareEdges(s *system) int { return 20_000_000 / (s.size()*s.size() + 256) }

func (e *Engine) searchPrefixes(ctx context.Context, how prefixSearch) (*model.Run, error) {
	w := e.walkPrefixes(ctx, how, unlimited)
	if w.err == nil && w.found != nil && w.waiting.jumped {
		// A walk that keeps strictly to breadth first may find a shorter path, if it can afford to.
		how.strict = true
		short := e.walkPrefixes(ctx, how, spareEdges(how.system))
		if short.err == nil && short.found != nil {
			w = short
		}
	}
	return w.run()
}

func (e *Engine) walkPrefixes(ctx context.Context, how prefixSearch, budget int) *walk {
	w := e.newWalk(ctx, how.system)
	defer e.close(w)
	w.product.Hangs = how.hangs
	w.network.Narrow = how.narrow
	w.waiting.strict = how.strict
	switch asked := &how.system.product.Options; {
	case asked.Testers != nil:
		w.goal = func() {
			if !w.product.Owes() {
				w.reach()
			}
		}
	case asked.Target != nil:
		w.goal = w.reachTarget
	}
	w.start()
	e.exploreBesideHulls(w, budget)
	return w
}

// run gives times to the path that the walk has found, if any.
func (w *walk) run() (*model.Run, error) {
	if w.err != nil || w.found == nil {
		return nil, w.err
	}
	return w.system.timer().Prefix(w.ctx, w.found.Edges)
}
