package zone

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/store"
)

// component is a set of states that all reach each other by arcs that are not banned.
type component struct {
	states []store.ID
	banned label
}

// finder looks for the components in which a loop can earn every mark and let time diverge.
// Time diverges if the loop has a delay that is not empty, and sets each clock that it bounds.
type finder struct {
	*graph
	w *walk

	// Tarjan's algorithm. A state that is outside the part under study has the rank `placed`.
	rank, low []int32
	count     int32
	stack     []store.ID
}

const placed = 1<<31 - 1

// accepting returns the components that hold an accepted loop, among the arcs that are not banned.
func (w *walk) accepting(banned label) (found []component) {
	n := w.states.Len()
	f := finder{graph: w.graph, w: w, rank: slices.Repeat([]int32{placed}, int(n)), low: make([]int32, n)}
	whole := component{banned: banned}
	for id := range n {
		if arcs := f.span(id); arcs.first < arcs.end && w.states.Largest(id) == id {
			whole.states = append(whole.states, id)
		}
		if w.interrupted(int(id)) {
			return nil
		}
	}
	for parts := []component{whole}; len(parts) > 0 && !w.over(); {
		part := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		f.split(part, func(states []store.ID, does label) {
			switch blocking := f.blocking(does); {
			case !f.earnsAll(does):
			case blocking == nil:
				found = append(found, component{slices.Clone(states), part.banned})
			default:
				blocking.addAll(part.banned)
				parts = append(parts, component{slices.Clone(states), blocking})
			}
		})
	}
	return found
}

func (g *graph) earnsAll(does label) bool {
	for mark := range g.marks {
		if !does.has(mark) {
			return false
		}
	}
	return true
}

// blocking returns the bits for bounding a clock that is never set, or nil if none of them is on.
func (g *graph) blocking(does label) (bits label) {
	for clock := range g.clocks {
		if does.has(g.bounds(clock)) && !does.has(g.sets(clock)) {
			if bits == nil {
				bits = g.newLabel()
			}
			bits.add(g.bounds(clock))
		}
	}
	return bits
}

// split visits each component of a part that has a cycle, with all that its arcs do.
func (f *finder) split(part component, visit func([]store.ID, label)) {
	for _, id := range part.states {
		f.rank[id] = 0
	}
	f.count = 0
	for _, id := range part.states {
		if f.rank[id] == 0 && !f.w.over() {
			f.descend(id, part.banned, visit)
		}
	}
}

func (f *finder) descend(root store.ID, banned label, visit func([]store.ID, label)) {
	type frame struct {
		id store.ID
		span
	}
	var path []frame
	enter := func(id store.ID) {
		f.count++
		f.rank[id], f.low[id] = f.count, f.count
		f.stack, path = append(f.stack, id), append(path, frame{id, *f.span(id)})
	}
	for enter(root); len(path) > 0 && !f.w.interrupted(int(f.count)); {
		top := &path[len(path)-1]
		if top.first == top.end {
			id := top.id
			if path = path[:len(path)-1]; f.low[id] == f.rank[id] {
				f.collect(id, banned, visit)
			} else {
				parent := path[len(path)-1].id
				f.low[parent] = min(f.low[parent], f.low[id])
			}
			continue
		}
		a := f.arcs.At(top.first)
		top.first++
		switch to := f.w.states.Largest(a.to); {
		case f.labels[a.label].meets(banned):
		case f.rank[to] == 0:
			enter(to)
		default:
			f.low[top.id] = min(f.low[top.id], f.rank[to])
		}
	}
}

// collect takes a root's component off the stack.
func (f *finder) collect(root store.ID, banned label, visit func([]store.ID, label)) {
	first := len(f.stack) - 1
	for f.stack[first] != root {
		first--
	}
	states := f.stack[first:]
	var does label
	for i, id := range states {
		if f.w.interrupted(i) {
			return
		}
		for a := range f.from(id) {
			if f.rank[f.w.states.Largest(a.to)] != placed && !f.labels[a.label].meets(banned) {
				if does == nil {
					does = f.newLabel()
				}
				does.addAll(f.labels[a.label])
			}
		}
	}
	for _, id := range states {
		f.rank[id] = placed
	}
	if f.stack = f.stack[:first]; does != nil {
		visit(states, does)
	}
}
