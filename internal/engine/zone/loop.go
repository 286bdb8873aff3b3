package zone

import (
	"context"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// An infinite run that the testers accept is a path to a loop of the product, which is a question
// of Büchi emptiness. Subsumption does not suit it: an edge into a state that a larger one stands
// for can close a loop that no run can follow. So two searches race.
//
//   - searchLoops builds the exact graph, in which no state stands for another. A loop in it is real.
//   - ruleOutLoops builds the far smaller graph with subsumption and symmetry. That has every real
//     loop and perhaps more, so it can prove that there is none, but cannot show one.

var (
	// A loop that is not found soon is likely not there, so the proof gets most of the time.
	loopOdds = odds{headStart: 8, first: 1, second: 15}
	// One that is expected likely is there, and a simulation (see rota.go) is the first to find it.
	expectedLoopOdds = odds{headStart: 8, first: 1, second: 1}
	simulationOdds   = odds{headStart: 32, first: 3, second: 1}
)

// findLoop looks for a loop that the testers accept.
func (e *Engine) findLoop(ctx context.Context, p plan) (*model.Run, error) {
	if p.product.Loops == product.NoLoops {
		p.product.Loops = product.LiveLoops
	}
	search := func() (run *model.Run, none bool, err error) {
		for _, narrow := range e.widths() {
			run, err = e.searchLoops(ctx, p, narrow)
			if run != nil || err != nil {
				break
			}
		}
		return run, true, err
	}
	if e.options.Plain {
		return e.race(loopOdds, search)
	}
	prove := func() (run *model.Run, none bool, err error) {
		if p.product.Confined != nil {
			cheap := p
			cheap.abstraction.OverApproximate = true
			cheap.abstraction.Bisimilar = false
			run, none, err = e.ruleOutLoops(ctx, cheap)
			if run != nil || none || err != nil {
				return run, none, err
			}
		}
		return e.ruleOutLoops(ctx, p)
	}
	simulate := func() (run *model.Run, none bool, err error) {
		run, err = e.simulateLoops(ctx, p)
		return run, false, err
	}
	decide := func() (run *model.Run, none bool, err error) {
		run, err = e.race(expectedLoopOdds, search, prove)
		return run, true, err
	}
	switch {
	case e.onlySimulates:
		return e.race(odds{first: 1}, simulate)
	case p.anyLoop:
		return e.race(simulationOdds, simulate, func() (run *model.Run, none bool, err error) {
			run, err = e.race(odds{first: 1, second: 1}, e.diverges(ctx, p), decide)
			return run, true, err
		})
	case p.expected:
		return e.race(simulationOdds, simulate, decide)
	}
	return e.race(loopOdds, search, prove)
}

// diverges is the attempt to show that there is a loop, without finding one: if the network has an
// initial state and no timelock, then time can diverge from there.
func (e *Engine) diverges(ctx context.Context, p plan) attempt {
	return func() (run *model.Run, none bool, err error) {
		start, err := e.newStepper(ctx, p)
		if err != nil || !newRota(start, false).takeTurn() {
			return nil, false, err
		}
		timelock, err := e.findTimelock(ctx, watching(p.network.Watched), false)
		if timelock != nil || err != nil {
			return nil, false, err
		}
		return nil, false, errUnshown
	}
}

func (e *Engine) newLoopWalk(ctx context.Context, p plan) (*walk, error) {
	s, err := e.compile(p)
	if err != nil {
		return nil, err
	}
	w := e.newWalk(ctx, s)
	w.product.Hangs = p.hangs
	w.arcs = newArcGraph(s)
	if p.product.Confined != nil {
		w.goal = func() { w.product.Ends(w.reach) }
	}
	return w, nil
}

// ruleOutLoops searches the graph with subsumption and symmetry. It returns a run only if it comes
// across a fault, or the end of a confined path.
func (e *Engine) ruleOutLoops(ctx context.Context, p plan) (run *model.Run, none bool, err error) {
	p.abstraction.Symmetric = true
	w, err := e.newLoopWalk(ctx, p)
	if err != nil {
		return nil, false, err
	}
	defer e.close(w)
	w.start()
	if e.exploreBesideHulls(w, unlimited) {
		return nil, true, nil
	}
	if w.product.OverApproximate && w.found != nil && !w.faulted {
		return nil, false, nil
	}
	sccs := w.acceptingSCCs(nil)
	if w.over() {
		run, err = w.run()
		return run, false, err
	}
	return nil, len(sccs) == 0, nil
}

// The exact search looks for SCCs each time that its graph has doubled. It starts breadth first,
// for the sake of short loops.
const firstLook, breadthFirst = 32, 2048

// searchLoops searches the exact graph.
func (e *Engine) searchLoops(ctx context.Context, p plan, narrow bool) (*model.Run, error) {
	w, err := e.newLoopWalk(ctx, p)
	if err != nil {
		return nil, err
	}
	defer e.close(w)
	w.exact = true
	w.network.Narrow = narrow
	w.waiting.strict = true
	w.start()
	for complete := false; !complete && !w.over(); {
		if w.pilot == nil && w.edges >= breadthFirst {
			w.pilot = newPilot(w.arcs)
			w.waiting.strict = false
			w.waiting.deep = true
		}
		if w.pilot != nil {
			w.pilot.habit *= -1 // the other may do better
		}
		complete = w.explore(2*w.edges + firstLook)
		sccs := w.acceptingSCCs(nil)
		if len(sccs) > 0 && !w.over() {
			return w.loop(sccs, p.expected)
		}
	}
	return w.run()
}

// A loop that nobody will be shown is not worth its times and its replay if it has more edges than
// this. With a beat of 10 ms, one round of an hour's lease has 360,000.
const longestWitness = 4096

// errUnshown ends a search that knows that such a loop is there.
var errUnshown = errors.New("there is a loop, but no run to show")

// loop returns a run that ends in one of some accepting SCCs.
func (w *walk) loop(sccs []scc, expected bool) (*model.Run, error) {
	path, cycle := w.lasso(sccs)
	if expected && w.err == nil && len(path)+len(cycle) > longestWitness {
		return nil, errUnshown
	}
	edges := w.retrace(origins(slices.Concat(path, cycle))).Edges
	switch {
	case w.err != nil:
		return nil, w.err
	case w.system.product.Options.Loops == product.ZenoLoops:
		return w.system.timer().Lasso(w.ctx, edges[:len(path)], edges[len(path):])
	}
	return w.system.timer().Loop(w.ctx, edges[:len(path)], edges[len(path):])
}
