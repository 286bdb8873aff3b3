package zone

import (
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// Automata that have little to do with each other can make their moves in any order, and each order
// is a zone of its own. If A sets x and B sets y, then one order gives x >= y and the other x <= y.
// With n such automata, one discrete state has up to n! zones, which together say next to nothing.
//
// So a second search keeps just one zone for each discrete state: the convex hull of all that arrive
// there. The invariant is that a hull subsumes each of those, and is expanded again whenever it grows.
// In the end the hulls therefore cover every reachable state. If none of them meets the goal or leads
// to a fault, then no run does. That holds for any network, whatever its automata share.
//
// The same goes for loops: each real one leads through hulls, by edges that do the same for it.
//
// A hull may also hold values that no run reaches. So a find proves nothing, and ends this search
// alone. Runs come only from the exact one.

const (
	// Hulls pay once the exact search has so many zones for each discrete state, and so many more.
	crowd, fewZones = 2, 512
	// hullShare is how many edges the hulls then get for each one of the exact search.
	hullShare = 4
	// firstTurn is in edges. Each later turn is longer by a part of the edges so far.
	firstTurn, turnGrowth = 64, 8
)

// hullOrder says when hulls are searched. Only tests choose.
type hullOrder int

const (
	hullsByTurns hullOrder = iota
	hullsFirst             // to the end, before any exact zone is expanded
	noHulls
)

// exploreBesideHulls is explore for a walk with subsumption. It leaves the walk unfinished, and says
// so, if hulls show that there is nothing to find: no goal, no fault, and if it keeps its arcs no loop.
func (e *Engine) exploreBesideHulls(w *walk, budget int) (ruledOut bool) {
	isExhaustive := budget == unlimited && !e.options.Plain
	if isExhaustive && w.product.Hangs == nil {
		w.pipelining = e.pipelining
	}
	if !isExhaustive || e.hullOrder == noHulls {
		w.explore(budget)
		return false
	}
	var h *hullWalk
	if e.hullOrder == hullsFirst {
		h = e.newHullWalk(w)
		h.explore(unlimited)
	}
	for !h.hasProved() && !w.explore(w.edges+w.edges/turnGrowth+firstTurn) {
		if w.passed.Live() < crowd*int(w.passed.Keys())+fewZones {
			continue
		}
		if h == nil {
			h = e.newHullWalk(w)
		}
		h.explore(hullShare * w.edges)
	}
	ruledOut = h.hasProved()
	h.close()
	return ruledOut
}

// hullWalk is a walk whose states are in hulls, and not in its passed list.
type hullWalk struct {
	*walk
	engine *Engine
	ended  bool
	doubt  bool // a hull meets the goal, or leads to a fault

	loops  bool      // it is to rule out loops too
	timed  bool      // the goal depends on the zone
	unseen passed.ID // the first key that has never been expanded
}

// newHullWalk starts to cover all that an exact walk could come to.
func (e *Engine) newHullWalk(exact *walk) *hullWalk {
	h := &hullWalk{walk: e.newWalk(exact.ctx, exact.system), engine: e, loops: exact.arcs != nil}
	h.hulls = passed.NewHulls(h.abstractor.Packer())
	h.imitate(exact.worker)
	h.pipelining = exact.pipelining
	h.locks = exact.locks
	h.timed = h.locks != nil && !h.product.OverApproximate
	if asked := &h.system.product.Options; asked.Testers == nil && asked.Target != nil {
		_, discrete := asked.Target.Discrete()
		h.timed = !h.product.OverApproximate && (!discrete || !h.system.network.IsInterleaved())
	}
	h.timed = h.timed || h.system.product.Options.Confined != nil
	h.fail(h.product.Start(h.add))
	return h
}

// explore expands hulls until it has seen so many edges in all. An error only ends it: one that is
// not due to the hulls will end the exact walk too.
func (h *hullWalk) explore(budget int) {
	for !h.ended && h.edges < budget {
		if h.doubt || h.err != nil || !h.advance() {
			h.doubt = h.doubt || h.loops && h.hasLoop()
			h.close()
		}
	}
}

// advance expands the next hull, or the next batch of them, and reports whether there was one.
func (h *hullWalk) advance() bool {
	if h.isPipelined() {
		return h.pipeline.advance(h.take, h.merge)
	}
	id := h.hulls.Pop()
	if id == passed.None {
		return false
	}
	h.abstractor.Load(h.hulls.State(id))
	if h.needsJudging(id) {
		h.judge()
	}
	h.expand()
	return true
}

func (h *hullWalk) needsJudging(id passed.ID) bool {
	needs := h.timed || id >= h.unseen
	h.unseen = max(h.unseen, id+1)
	return needs
}

// judge asks whether the hull that is loaded meets the goal.
func (h *hullWalk) judge() {
	h.doubt = h.doubt || h.mayEnd()
	h.fail(h.network.Err())
}

// expand adds the successors of the hull that is loaded.
func (h *hullWalk) expand() {
	h.visited++
	if !h.doubt {
		h.fail(h.successors(h.add))
	}
}

func (h *hullWalk) add(ending product.Ending) bool {
	if ending != product.Arrived {
		h.doubt = true
		return false
	}
	h.pack(&h.successor)
	h.hulls.Add(h.successor.key, h.successor.zone, func() {}) // packing has loaded the bounds
	h.edges++
	return true
}

// hasLoop looks for an accepted loop among the finished hulls. It puts them into the passed list,
// where they subsume all their successors, so that an ordinary walk only has to note the arcs.
func (h *hullWalk) hasLoop() bool {
	h.pipeline.close()
	h.pipeline = nil // the next one has to label the edges
	h.arcs = newArcGraph(h.system)
	h.origin = passed.Origin{Parent: passed.None}
	for id := passed.ID(0); int(id) < h.hulls.Len() && !h.interrupted(int(id)); id++ {
		h.abstractor.Load(h.hulls.State(id))
		h.pack(&h.successor)
		h.walk.add(&h.successor, false)
	}
	h.start()
	h.walk.explore(unlimited)
	return h.over() || len(h.acceptingSCCs(nil)) > 0
}

func (h *hullWalk) hasProved() bool { return h != nil && h.ended && !h.doubt && h.err == nil }

func (h *hullWalk) close() {
	if h != nil && !h.ended {
		h.ended = true
		h.engine.close(h.walk)
	}
}
