package zone

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
)

// A loop is accepted if it takes an arc of every acceptance set, and lets time diverge. Time
// diverges if the loop has a delay that is not empty, and sets each clock that it bounds from above:
// a loop that asks for x <= 5 and never sets x cannot last longer than 5.
//
// Every loop lies in one strongly connected component (SCC), and one loop can take all the arcs of
// an SCC. So the search splits the graph into SCCs, and sums up what the arcs of each do. If an
// acceptance set is missing, the SCC has no accepted loop. If it bounds a clock that it never sets,
// an accepted loop must do without the arcs that bound that clock: those are banned, and what is
// left is split again. Otherwise the SCC is accepting. Each round bans another clock, so this ends.

// scc is a set of states that all reach each other by arcs that are not banned.
type scc struct {
	states []passed.ID
	banned label
}

// finder splits parts of a graph into SCCs.
type finder struct {
	*arcGraph
	w *walk

	// Tarjan's algorithm. A state that is done with, or not in the part under study, has the rank `outside`.
	rank, low []int32
	count     int32
	stack     []passed.ID
}

const outside = 1<<31 - 1

// acceptingSCCs returns the SCCs that hold an accepted loop, among the arcs that are not banned.
func (w *walk) acceptingSCCs(banned label) (found []scc) {
	n := w.passed.Len()
	f := finder{arcGraph: w.arcs, w: w, rank: slices.Repeat([]int32{outside}, int(n)), low: make([]int32, n)}
	whole := scc{banned: banned}
	for id := range n {
		if arcs := f.span(id); arcs.first < arcs.end && w.passed.IsLive(id) {
			whole.states = append(whole.states, id)
		}
		if w.interrupted(int(id)) {
			return nil
		}
	}
	for parts := []scc{whole}; len(parts) > 0 && !w.over(); {
		part := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		f.split(part, func(states []passed.ID, does label) {
			switch blocking := f.blocking(does); {
			case !f.hasAllSets(does):
			case blocking == nil:
				found = append(found, scc{slices.Clone(states), part.banned})
			default:
				blocking.addAll(part.banned)
				parts = append(parts, scc{slices.Clone(states), blocking})
			}
		})
	}
	return found
}

func (g *arcGraph) hasAllSets(does label) bool {
	for set := range g.sets {
		if !does.has(set) {
			return false
		}
	}
	return true
}

// blocking returns the bits for bounding a clock that is never set, or nil if none of them is on.
func (g *arcGraph) blocking(does label) (bits label) {
	for clock := range g.clocks {
		if does.has(g.bounds(clock)) && !does.has(g.resets(clock)) {
			if bits == nil {
				bits = g.newLabel()
			}
			bits.add(g.bounds(clock))
		}
	}
	return bits
}

// split visits each SCC of a part that has a cycle, with all that its arcs do.
func (f *finder) split(part scc, visit func([]passed.ID, label)) {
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

// descend is the depth-first search, with its own stack, since a path can have millions of states.
func (f *finder) descend(root passed.ID, banned label, visit func([]passed.ID, label)) {
	type frame struct {
		id passed.ID
		span
	}
	var path []frame
	enter := func(id passed.ID) {
		f.count++
		f.rank[id], f.low[id] = f.count, f.count
		f.stack = append(f.stack, id)
		path = append(path, frame{id, *f.span(id)})
	}
	enter(root)
	for len(path) > 0 && !f.w.interrupted(int(f.count)) {
		top := &path[len(path)-1]
		if top.first == top.end {
			id := top.id
			path = path[:len(path)-1]
			if f.low[id] == f.rank[id] {
				f.collect(id, banned, visit)
			} else {
				parent := path[len(path)-1].id
				f.low[parent] = min(f.low[parent], f.low[id])
			}
			continue
		}
		a := f.all.At(top.first)
		top.first++
		switch to := f.w.passed.Largest(a.to); {
		case f.labels[a.label].meets(banned):
		case f.rank[to] == 0:
			enter(to)
		default:
			f.low[top.id] = min(f.low[top.id], f.rank[to])
		}
	}
}

// collect takes a root's SCC off the stack.
func (f *finder) collect(root passed.ID, banned label, visit func([]passed.ID, label)) {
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
			if f.rank[f.w.passed.Largest(a.to)] != outside && !f.labels[a.label].meets(banned) {
				if does == nil {
					does = f.newLabel()
				}
				does.addAll(f.labels[a.label])
			}
		}
	}
	for _, id := range states {
		f.rank[id] = outside
	}
	f.stack = f.stack[:first]
	if does != nil {
		visit(states, does)
	}
}
