package zone

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/engine/zone/timing"
)

// plan is what a search asks of each layer.
type plan struct {
	network     graph.Options
	product     product.Options
	abstraction abstraction.Options

	// net, if set, is used in place of the engine's network. It must have the same runs.
	net *model.Network
	// grid, if set, is used in place of the coarsest grid, so that states can come from another system.
	grid *model.Grid
	// hangs goes with product.Halting.Suspects. It keeps a cache, so it is given to workers, and is
	// no part of what is compiled.
	hangs hangFinder
	// locks, likewise, makes the search one for a timelock.
	locks *locks
	// expected says that the run is likely there, and is not shown, so that any will do.
	expected bool
	// anyLoop says that no formula and no liveness condition asks anything of a loop.
	anyLoop bool
}

type hangFinder = func(g *graph.Generator, automaton int) ([][]dbm.Constraint, error)

// watching returns the plan of a search that only looks out for faults, in the network and in some expressions.
func watching(watched []model.Expr) plan { return plan{network: graph.Options{Watched: watched}} }

// observed lists all that the search evaluates besides the network.
func (p *plan) observed() []model.Expr {
	all := slices.Clone(p.network.Watched)
	for _, f := range p.product.Observed() {
		all = append(all, f.Expressions()...)
	}
	return all
}

// system is the three layers, compiled. It never changes, so any number of workers may share it.
type system struct {
	network     *graph.System
	product     *product.System
	abstraction *abstraction.System
}

// compile prepares the network for a search, within the engine's options.
func (e *Engine) compile(p plan) (*system, error) {
	if p.grid == nil {
		grid, err := p.product.Grid(e.net)
		if err != nil {
			return nil, err
		}
		p.grid = &grid
	}
	showsLoops := p.product.Loops != product.NoLoops && !p.abstraction.Symmetric
	p.abstraction.Classes = abstraction.NewClasses(e.net, *p.grid, abstraction.Reading{Observed: p.product.Comparisons(), Regions: showsLoops || e.options.Plain})
	p.network.Differences = p.abstraction.Classes
	if e.options.Plain {
		p.network.Evaluation = graph.Interpreted
		p.product.Plain = true
		p.abstraction.Plain = true
	} else {
		p.network.Sight = p.product.Sight(e.net)
	}
	p.abstraction.Symmetries = e.symmetries
	if e.options.Plain || e.options.NoSymmetry {
		p.abstraction.Symmetric = false
	}
	s := &system{network: graph.Compile(cmp.Or(p.net, e.net), *p.grid, p.network)}
	s.product = product.Compile(s.network, p.product)
	s.abstraction = abstraction.Compile(s.product, p.abstraction)
	return s, nil
}

// size returns the size of the system's zones. A stopwatch is their last clock.
func (s *system) size() int { return s.product.Layout.Size }

// timer returns what gives concrete times to the system's paths.
func (s *system) timer() timing.Timer {
	t := timing.Timer{Net: s.network.Net, Grid: s.network.Grid, Size: s.size()}
	if testers := s.product.Options.Testers; testers != nil {
		t.Compared = testers.Comparisons
	}
	return t
}

// worker is one goroutine's three layers. They work on the one state that network holds.
type worker struct {
	system     *system
	network    *graph.Generator
	product    *product.Generator
	abstractor *abstraction.Abstractor
	locks      *locks // see plan
}

func (s *system) newWorker(pulse symbolic.Pulse) worker {
	g := s.network.NewGenerator(s.product.Layout, pulse)
	w := worker{system: s, network: g, product: s.product.NewGenerator(g), abstractor: s.abstraction.NewAbstractor(g)}
	w.product.OverApproximate = s.abstraction.OverApproximates()
	return w
}

// imitate gives a worker the settings of another, so that both find the same edges.
func (w worker) imitate(other worker) {
	w.network.Narrow = other.network.Narrow
	w.network.Laziness = other.network.Laziness
	w.product.Hangs = other.product.Hangs
}

// successors visits the edges that leave the state that was loaded last.
func (w worker) successors(visit func(product.Ending) bool) error {
	w.abstractor.FindTwins()
	return w.product.Successors(visit)
}
