package zone

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/zone/timing"
)

// findLoop looks for a loop that the testers accept. The graph in which loops are real is large,
// since no state may stand for a smaller one, so a search of all of it is the last resort.
func (e *Engine) findLoop(ctx context.Context, spec symbolic.Spec) (run *model.Run, err error) {
	simultaneous := e.net.Semantics == model.Simultaneous
	if !e.options.Plain {
		var complete bool
		if run, complete, err = e.searchLoops(ctx, spec, true, glance); run != nil || err != nil || complete && !simultaneous {
			return run, err
		}
		if run, suspect, err := e.ruleOutLoops(ctx, spec); !suspect {
			return run, err
		}
		if simultaneous && !complete {
			if run, _, err = e.searchLoops(ctx, spec, true, unlimited); run != nil || err != nil {
				return run, err
			}
		}
	}
	run, _, err = e.searchLoops(ctx, spec, false, unlimited)
	return run, err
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
func (e *Engine) ruleOutLoops(ctx context.Context, spec symbolic.Spec) (run *model.Run, suspect bool, err error) {
	spec.Symmetric = true
	w, err := e.newLoopWalk(ctx, spec)
	if err != nil {
		return nil, false, err
	}
	defer e.close(w)
	w.start()
	w.explore(unlimited)
	if suspect = len(w.accepting(nil)) > 0; w.over() {
		run, err = w.run()
		return run, false, err
	}
	return nil, suspect, nil
}

// The exact search looks for components each time that its graph has doubled. It starts breadth
// first, for the sake of short loops.
const firstLook, breadthFirst = 32, 2048

// searchLoops searches the exact graph, and reports whether it has seen all of it.
func (e *Engine) searchLoops(ctx context.Context, spec symbolic.Spec, narrow bool, budget int) (run *model.Run, complete bool, err error) {
	w, err := e.newLoopWalk(ctx, spec)
	if err != nil {
		return nil, false, err
	}
	defer e.close(w)
	w.exact, w.Narrow = true, narrow
	w.start()
	for !complete && w.edges < budget {
		w.waiting.deep = w.edges >= breadthFirst
		complete = w.explore(min(2*w.edges+firstLook, budget))
		if components := w.accepting(nil); len(components) > 0 && !w.over() {
			run, err = w.loop(components)
			return run, false, err
		}
		complete = complete || w.over()
	}
	run, err = w.run()
	return run, complete, err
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
