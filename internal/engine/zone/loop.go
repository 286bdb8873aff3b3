package zone

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/engine/zone/timing"
)

// A loop that is not found soon is likely not there, so the proof gets most of the time.
var loopOdds = odds{headStart: 8, share: 15}

// findLoop looks for a loop that the testers accept. The graph in which loops are real is large,
// since no state may stand for a smaller one, so a proof on a smaller graph runs beside its search.
func (e *Engine) findLoop(ctx context.Context, spec symbolic.Spec) (*model.Run, error) {
	search := func() (run *model.Run, none bool, err error) {
		for _, narrow := range e.widths() {
			if run, err = e.searchLoops(ctx, spec, narrow); run != nil || err != nil {
				break
			}
		}
		return run, true, err
	}
	if e.options.Plain {
		return e.race(loopOdds, search)
	}
	return e.race(loopOdds, search, func() (run *model.Run, none bool, err error) {
		if wary := spec; spec.Confined != nil {
			wary.Wary, wary.Bisimilar = true, false
			if run, none, err = e.ruleOutLoops(ctx, wary); run != nil || none || err != nil {
				return run, none, err
			}
		}
		return e.ruleOutLoops(ctx, spec)
	})
}

func (e *Engine) newLoopWalk(ctx context.Context, spec symbolic.Spec) (*walk, error) {
	spec.Loops = true
	system, err := e.compile(spec)
	if err != nil {
		return nil, err
	}
	w := e.newWalk(ctx, system)
	w.graph = newGraph(system)
	if spec.Confined != nil {
		w.goal = func() { w.Ends(w.reach) }
	}
	return w, nil
}

// ruleOutLoops searches the graph in which a state stands for those that it covers and for their
// mirror images. That graph has every real loop, and perhaps more.
func (e *Engine) ruleOutLoops(ctx context.Context, spec symbolic.Spec) (run *model.Run, none bool, err error) {
	spec.Symmetric = true
	w, err := e.newLoopWalk(ctx, spec)
	if err != nil {
		return nil, false, err
	}
	defer e.close(w)
	w.start()
	w.explore(unlimited)
	if w.Wary && w.found != nil && !w.faulted {
		return nil, false, nil
	}
	if none = len(w.accepting(nil)) == 0; w.over() {
		run, err = w.run()
		return run, false, err
	}
	return nil, none, nil
}

// The exact search looks for components each time that its graph has doubled. It starts breadth
// first, for the sake of short loops.
const firstLook, breadthFirst = 32, 2048

// searchLoops searches the exact graph.
func (e *Engine) searchLoops(ctx context.Context, spec symbolic.Spec, narrow bool) (*model.Run, error) {
	w, err := e.newLoopWalk(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer e.close(w)
	w.exact, w.Narrow, w.waiting.strict = true, narrow, true
	w.start()
	for complete := false; !complete && !w.over(); {
		if w.pilot == nil && w.edges >= breadthFirst {
			w.pilot, w.waiting.strict, w.waiting.deep = newPilot(w.graph), false, true
		}
		if w.pilot != nil {
			w.pilot.habit *= -1 // the other may do better
		}
		complete = w.explore(2*w.edges + firstLook)
		if components := w.accepting(nil); len(components) > 0 && !w.over() {
			return w.loop(components)
		}
	}
	return w.run()
}

// loop returns a run that ends in one of some accepting components.
func (w *walk) loop(components []component) (*model.Run, error) {
	path, cycle := w.lasso(components)
	edges := w.retrace(origins(slices.Concat(path, cycle))).Edges
	switch {
	case w.err != nil:
		return nil, w.err
	case w.Zeno:
		return timing.Lasso(w.ctx, w.System, edges[:len(path)], edges[len(path):])
	}
	return timing.Loop(w.ctx, w.System, edges[:len(path)], edges[len(path):])
}
