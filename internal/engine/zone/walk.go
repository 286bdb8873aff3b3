package zone

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// walk is one exploration of a zone graph. It takes a state from the waiting list, loads it, and
// packs each successor into the passed list; those that are new there join the waiting list. The
// searches differ in how they set it up.
//
// A walk does not keep its edges, but only for each state "the third edge of state 17". Since
// successors always come in the same order, that is enough to work out a path again.
type walk struct {
	worker
	second  worker // see retrace
	ctx     context.Context
	passed  *passed.List
	waiting waitingList

	// begin visits the edges into the initial states.
	begin func(*product.Generator, func(product.Ending) bool) error

	// exact keeps a state that a larger one subsumes, unless no loop can pass through it.
	exact bool

	// goal is asked about each new state, and calls reach if the search is over.
	goal func()

	arcs  *arcGraph     // nil unless the edges are kept
	pilot *pilot        // nil unless it goes depth first in search of a loop
	hulls *passed.Hulls // nil unless it is a hullWalk

	origin    passed.Origin // of the edge that is being visited
	keepsArcs bool          // of the state that is being expanded
	visited   int
	edges     int
	found     *abstraction.Path
	faulted   bool
	err       error

	pipelining pipelining // when its work goes to other cores; the zero value is never
	pipeline   *pipeline  // nil until then
	judged     []bool     // for each key, whether a pipeline has asked the goal about it

	successor successor // memory for the one that is being visited
}

// successor is where an edge leads, packed.
type successor struct {
	snapshot
	loose bool  // its zone relates no two clocks
	label label // of the edge, if arcs are kept
}

var errTooMany = errors.New("there are more than 2^30 zones or edges")

// comparisonsPerPulse is how many zones can be compared in the time of a pulse.
const comparisonsPerPulse = 100_000

// newWalk starts a walk, which counts as active until it is closed.
func (e *Engine) newWalk(ctx context.Context, s *system) *walk {
	w := &walk{ctx: ctx, begin: (*product.Generator).Start, goal: func() {}}
	w.worker = s.newWorker(func() error {
		if w.passed.Len() > math.MaxInt32/2 || w.arcs != nil && w.arcs.all.Len() > math.MaxInt32/2 {
			return errTooMany
		}
		e.spent += 1 + w.passed.Comparisons/comparisonsPerPulse
		w.passed.Comparisons %= comparisonsPerPulse
		return e.pulse(ctx)
	})
	w.passed = passed.New(w.abstractor.Packer())
	w.passed.OnRetire = w.waiting.retire
	e.active = append(e.active, w)
	return w
}

// restart makes a walk as good as new, which is far cheaper than to make another.
func (e *Engine) restart(w *walk) {
	e.finished.Zones += w.passed.Live()
	e.finished.Visited += w.visited
	w.passed.Reset()
	w.waiting = waitingList{done: w.waiting.done[:0]}
	w.visited = 0
	w.edges = 0
	w.found = nil
	w.faulted = false
}

func (e *Engine) close(w *walk) {
	e.finished.Bytes = max(e.finished.Bytes, e.held())
	e.finished.Zones += w.passed.Live() + w.hulls.Len()
	e.finished.Visited += w.visited
	e.active = slices.DeleteFunc(e.active, func(other *walk) bool { return other == w })
	w.pipeline.close()
	w.pipeline = nil
	w.passed = nil
	w.arcs = nil
	w.hulls = nil
}

func (w *walk) bytes() int64 {
	return w.passed.Bytes() + w.waiting.bytes() + w.arcs.bytes() + w.hulls.Bytes()
}

// start adds the initial states.
func (w *walk) start() {
	w.origin = passed.Origin{Parent: passed.None}
	w.keepsArcs = w.arcs != nil
	w.fail(w.begin(w.product, w.visit))
	if w.keepsArcs {
		w.arcs.finish(passed.None)
	}
}

func (w *walk) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *walk) over() bool { return w.found != nil || w.err != nil }

// interrupted is over for a long loop that does not use the generator, in some round of it.
func (w *walk) interrupted(round int) bool {
	if round%1024 == 0 {
		w.fail(context.Cause(w.ctx))
	}
	return w.over()
}

// unlimited is the budget of a walk that goes on to the end.
const unlimited = math.MaxInt

// explore expands states until it has seen so many edges in all. It reports whether the walk has
// come to its end.
func (w *walk) explore(budget int) bool {
	for !w.over() && w.edges < budget {
		if !w.advance() {
			return true
		}
	}
	return w.over()
}

// advance expands the next state, or the next batch of them, and reports whether there was one.
func (w *walk) advance() bool {
	if w.isPipelined() {
		return w.pipeline.advance(w.take, w.merge)
	}
	id, ok := w.waiting.pop()
	if ok {
		w.expand(id)
	}
	return ok
}

func (w *walk) expand(id passed.ID) {
	w.abstractor.Load(w.passed.State(id))
	w.follow(id, w.product.IsTransient(), func() { w.fail(w.successors(w.visit)) })
}

// follow does what goes with the expansion of a state, whose edges are added by a function.
func (w *walk) follow(id passed.ID, transient bool, addEdges func()) {
	w.visited++
	w.origin = passed.Origin{Parent: id}
	// No loop passes through a transient state, and only an exact walk needs the way to a loop.
	w.keepsArcs = w.arcs != nil && (w.exact || !transient)
	addEdges()
	if w.keepsArcs {
		w.arcs.finish(id)
	}
	if w.pilot != nil {
		w.pilot.steer(w, id)
	}
}

func (w *walk) visit(ending product.Ending) bool {
	if ending != product.Arrived {
		w.faulted = ending == product.Faulted
		w.reach()
		return false
	}
	keys := w.passed.Keys()
	w.pack(&w.successor)
	if w.keepsArcs {
		w.successor.label = w.arcs.appendLabel(w.successor.label[:0], w.product)
	}
	isNew := w.addEdge(&w.successor, w.system.product.Options.Plain || w.exact && !w.product.IsTransient())
	if isNew && (w.passed.Keys() > keys || !w.judgesKeys()) {
		w.goal()
	}
	w.origin.Edge++
	return !w.over()
}

// judgesKeys reports whether the goal is the same for all the zones of a discrete state, as an
// over-approximated target is.
func (w worker) judgesKeys() bool {
	return w.product.OverApproximate && w.system.product.Options.Confined == nil
}

// pack fills in the state that the generator holds.
func (w worker) pack(s *successor) {
	s.key, s.zone = w.abstractor.Pack(s.key[:0], s.zone[:0])
	s.loose = w.abstractor.Packer().IsLoose()
}

// addEdge stores the edge that origin names, and reports whether it leads to a new state.
func (w *walk) addEdge(to *successor, exactly bool) bool {
	id, result := w.add(to, exactly)
	if w.keepsArcs {
		w.arcs.add(to.label, w.origin.Edge, id, result != passed.Subsumed)
	}
	w.edges++
	return result.IsNew()
}

// add stores a state, exactly or with subsumption, and has it expanded if it is new.
func (w *walk) add(s *successor, exactly bool) (id passed.ID, result passed.Result) {
	if exactly {
		id, result = w.passed.Intern(s.key, s.zone, w.origin)
	} else {
		id, result = w.passed.Add(s.key, s.zone, w.origin)
	}
	if result.IsNew() {
		w.waiting.push(id, result == passed.Enlarged, s.loose)
	}
	if w.arcs != nil {
		w.arcs.include(id)
	}
	return id, result
}

// reach ends the walk with the edge that is being visited.
func (w *walk) reach() {
	if w.found == nil {
		w.found = w.retrace(w.hopsTo(w.origin.Parent))
		w.found.Finish(w.product.Edge())
	}
}

// hopsTo lists the edges by which a state was first reached.
func (w *walk) hopsTo(id passed.ID) (hops []passed.Origin) {
	for ; id != passed.None; id = w.passed.Origin(id).Parent {
		hops = append(hops, w.passed.Origin(id))
	}
	slices.Reverse(hops)
	return hops
}

// retrace works out again what some edges do. It uses a second worker, since the walk's own may be
// in the middle of an edge.
func (w *walk) retrace(hops []passed.Origin) *abstraction.Path {
	path := w.system.abstraction.NewPath()
	if w.second.system == nil {
		w.second = w.system.newWorker(func() error { return context.Cause(w.ctx) })
	}
	second := w.second
	second.imitate(w.worker)
	for _, hop := range hops {
		visit := atEdge(hop.Edge, func() { path.Extend(second.product.Edge(), second.abstractor) })
		if hop.Parent == passed.None {
			w.fail(w.begin(second.product, visit))
		} else {
			second.abstractor.Load(w.passed.State(hop.Parent))
			w.fail(second.successors(visit))
		}
	}
	return path
}

// atEdge returns a visitor that calls then at one edge, counted from 0, and stops there.
func atEdge(edge int32, then func()) func(product.Ending) bool {
	return func(product.Ending) bool {
		edge--
		if edge < 0 {
			then()
		}
		return edge >= 0
	}
}
