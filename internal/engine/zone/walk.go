package zone

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/store"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// walk is one exploration of a zone graph. The searches differ in how they set it up.
type walk struct {
	*symbolic.Cursor
	ctx    context.Context
	states *store.Store

	// begin visits the edges into the initial states.
	begin func(*symbolic.Cursor, func(symbolic.Ending) bool) error

	// exact keeps a state that a larger one covers, unless no loop can pass through it.
	exact bool

	// goal is asked about each new state, and calls reach if the search is over.
	goal func()

	graph   *graph // nil unless the edges are kept
	pilot   *pilot // nil unless it goes depth first in search of a loop
	waiting waitingList

	origin    store.Origin // of the edge that is being visited
	keepsArcs bool         // of the state that is being expanded
	visited   int
	edges     int
	found     *symbolic.Path
	faulted   bool
	err       error

	key     symbolic.Key
	outline dbm.Outline
}

var errTooMany = errors.New("there are more than 2^30 zones or edges")

// compile prepares the network for a search, within the engine's options.
func (e *Engine) compile(spec symbolic.Spec) (*symbolic.System, error) {
	spec.Plain = e.options.Plain
	spec.Symmetric = spec.Symmetric && !e.options.Plain && !e.options.NoSymmetry
	return symbolic.Compile(e.net, spec)
}

// comparisonsPerPulse is how many zones can be compared in the time of a pulse.
const comparisonsPerPulse = 100_000

// newWalk starts a walk, which counts as active until it is closed.
func (e *Engine) newWalk(ctx context.Context, system *symbolic.System) *walk {
	w := &walk{ctx: ctx, begin: (*symbolic.Cursor).Start, goal: func() {}}
	w.Cursor = system.NewCursor(func() error {
		if w.states.Len() > math.MaxInt32/2 || w.graph != nil && w.graph.arcs.Len() > math.MaxInt32/2 {
			return errTooMany
		}
		e.spent += 1 + w.states.Comparisons/comparisonsPerPulse
		w.states.Comparisons %= comparisonsPerPulse
		return e.pulse(ctx)
	})
	w.states = store.New(w.Packer())
	e.active = append(e.active, w)
	return w
}

func (e *Engine) close(w *walk) {
	e.finished.Bytes = max(e.finished.Bytes, e.held())
	e.finished.Zones += w.states.Live()
	e.finished.Visited += w.visited
	e.active = slices.DeleteFunc(e.active, func(other *walk) bool { return other == w })
	w.states, w.graph = nil, nil
}

func (w *walk) bytes() int64 { return w.states.Bytes() + w.waiting.bytes() + w.graph.bytes() }

// start adds the initial states.
func (w *walk) start() {
	w.origin, w.keepsArcs = store.Origin{Parent: store.None}, w.graph != nil
	if w.fail(w.begin(w.Cursor, w.visit)); w.keepsArcs {
		w.graph.finish(store.None)
	}
}

func (w *walk) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *walk) over() bool { return w.found != nil || w.err != nil }

// interrupted is over for a long loop that does not use the cursor, in some round of it.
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
		id, ok := w.next()
		if !ok {
			return true
		}
		w.expand(id)
	}
	return w.over()
}

// next loads the next state to expand.
func (w *walk) next() (store.ID, bool) {
	for {
		id, ok := w.waiting.pop()
		if !ok {
			return id, false
		}
		if w.states.Largest(id) == id {
			w.Load(w.states.State(id))
			return id, true
		}
	}
}

func (w *walk) expand(id store.ID) {
	w.visited++
	// No loop passes through a transient state, and only an exact walk needs the way to a loop.
	w.origin, w.keepsArcs = store.Origin{Parent: id}, w.graph != nil && (w.exact || !w.IsTransient())
	w.fail(w.Successors(w.visit))
	if w.keepsArcs {
		w.graph.finish(id)
	}
	if w.pilot != nil {
		w.pilot.steer(w, id)
	}
}

func (w *walk) visit(ending symbolic.Ending) bool {
	if ending != symbolic.Arrived {
		w.faulted = ending == symbolic.Faulted
		w.reach()
		return false
	}
	places := w.states.Places()
	id, result := w.add()
	if w.graph != nil {
		w.graph.include(id)
	}
	if w.keepsArcs {
		w.graph.add(w.Cursor, w.origin.Edge, id, result != store.Covered)
	}
	// A wary target is the same for all the zones of a discrete state.
	if (result == store.Added || result == store.Enlarged) && (!w.Wary || w.Target == nil || w.states.Places() > places) {
		w.goal()
	}
	w.origin.Edge++
	w.edges++
	return !w.over()
}

// add stores the cursor's state, and has it expanded if it is new.
func (w *walk) add() (id store.ID, result store.Result) {
	w.key, w.outline = w.Pack(w.key[:0], w.outline[:0])
	if w.Plain || w.exact && !w.IsTransient() {
		id, result = w.states.Intern(w.key, w.outline, w.origin)
	} else {
		id, result = w.states.Cover(w.key, w.outline, w.origin)
	}
	if result == store.Added || result == store.Enlarged {
		w.waiting.push(id, result == store.Enlarged, w.Packer().IsLoose())
	}
	return id, result
}

// reach ends the walk with the edge that is being visited.
func (w *walk) reach() {
	if w.found == nil {
		w.found = w.retrace(w.hopsTo(w.origin.Parent))
		w.found.Finish(w.Cursor)
	}
}

// hopsTo lists the edges by which a state was first reached.
func (w *walk) hopsTo(id store.ID) (hops []store.Origin) {
	for ; id != store.None; id = w.states.Origin(id).Parent {
		hops = append(hops, w.states.Origin(id))
	}
	slices.Reverse(hops)
	return hops
}

// retrace works out again what some edges do, since the walk keeps only their numbers.
func (w *walk) retrace(hops []store.Origin) *symbolic.Path {
	path, c := w.NewPath(), w.NewCursor(func() error { return context.Cause(w.ctx) })
	c.Narrow = w.Narrow
	c.Lazy = w.Lazy
	for _, hop := range hops {
		left := hop.Edge
		visit := func(symbolic.Ending) bool {
			if left--; left < 0 {
				path.Extend(c)
			}
			return left >= 0
		}
		if hop.Parent == store.None {
			w.fail(w.begin(c, visit))
		} else {
			c.Load(w.states.State(hop.Parent))
			w.fail(c.Successors(visit))
		}
	}
	return path
}
