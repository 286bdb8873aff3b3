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

// exploreBesideHulls is explore for a walk that looks for a prefix. It leaves the walk unfinished if
// hulls show that it would find nothing.
func (e *Engine) exploreBesideHulls(w *walk, budget int) {
	if budget != unlimited || e.options.Plain || e.hullOrder == noHulls {
		w.explore(budget)
		return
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
	h.close()
}

// hullWalk is a walk whose states are in hulls, and not in its passed list.
type hullWalk struct {
	*walk
	engine *Engine
	ended  bool
	doubt  bool // a hull meets the goal, or leads to a fault

	timed  bool      // the goal depends on the zone
	unseen passed.ID // the first key that has never been expanded
}

// newHullWalk starts to cover all that an exact walk could come to.
func (e *Engine) newHullWalk(exact *walk) *hullWalk {
	h := &hullWalk{walk: e.newWalk(exact.ctx, exact.system), engine: e}
	h.hulls = passed.NewHulls(h.abstractor.Packer())
	h.network.Narrow = exact.network.Narrow
	h.product.Hangs = exact.product.Hangs
	if asked := &h.system.product.Options; asked.Testers == nil && asked.Target != nil {
		_, discrete := asked.Target.Discrete()
		h.timed = !h.product.OverApproximate && (!discrete || !h.system.network.IsInterleaved())
	}
	h.fail(h.product.Start(h.add))
	return h
}

// explore expands hulls until it has seen so many edges in all. An error only ends it: one that is
// not due to the hulls will end the exact walk too.
func (h *hullWalk) explore(budget int) {
	for !h.ended && h.edges < budget {
		id := h.hulls.Pop()
		if id == passed.None || h.doubt || h.err != nil {
			h.close()
			return
		}
		h.abstractor.Load(h.hulls.State(id))
		if h.timed || id >= h.unseen {
			h.judge()
		}
		h.unseen = max(h.unseen, id+1)
		h.visited++
		if !h.doubt {
			h.fail(h.successors(h.add))
		}
	}
}

// judge asks whether the hull that is loaded meets the goal.
func (h *hullWalk) judge() {
	switch asked := &h.system.product.Options; {
	case asked.Testers != nil:
		h.doubt = !h.product.Owes()
	case asked.Target != nil:
		h.product.Meets(func() bool {
			h.doubt = true
			return false
		})
	}
}

func (h *hullWalk) add(ending product.Ending) bool {
	if ending != product.Arrived {
		h.doubt = true
		return false
	}
	h.key, h.zone = h.abstractor.Pack(h.key[:0], h.zone[:0])
	h.hulls.Add(h.key, h.zone)
	h.edges++
	return true
}

func (h *hullWalk) hasProved() bool { return h != nil && h.ended && !h.doubt && h.err == nil }

func (h *hullWalk) close() {
	if h != nil && !h.ended {
		h.ended = true
		h.engine.close(h.walk)
	}
}
