package zone

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/store"
)

var errNoRoute = errors.New("the zone engine found a loop but no way round it, which is a bug in go-tatest")

// hop is an arc with its source.
type hop struct {
	from store.ID
	arc
}

// route returns a shortest way from a state that ends with a wanted arc, by allowed arcs only.
func (w *walk) route(from store.ID, allowed, wanted func(arc) bool) (route []hop) {
	reached := make([]bool, w.states.Len())
	type entry struct {
		hop
		previous int32
	}
	queue := []entry{{hop{arc: arc{arcKey: arcKey{to: from}}}, -1}}
	for i := int32(0); int(i) < len(queue) && !w.interrupted(int(i)); i++ {
		for a := range w.graph.from(queue[i].to) {
			if !a.exact || !allowed(a) {
				continue
			}
			if next := (hop{queue[i].to, a}); wanted(a) {
				for route = []hop{next}; i > 0; i = queue[i].previous {
					route = append(route, queue[i].hop)
				}
				slices.Reverse(route)
				return route
			} else if !reached[a.to] {
				reached[a.to], queue = true, append(queue, entry{next, i})
			}
		}
	}
	if !w.over() {
		w.fail(errNoRoute)
	}
	return nil
}

// lasso returns a way into the nearest of some components of an exact walk, and an accepted cycle.
func (w *walk) lasso(components []component) (path, cycle []hop) {
	owner := make([]int32, w.states.Len())
	for i, c := range components {
		for _, id := range c.states {
			owner[id] = int32(i + 1)
		}
	}
	path = w.route(store.None, func(arc) bool { return true }, func(a arc) bool { return owner[a.to] != 0 })
	if w.over() {
		return nil, nil
	}
	g, home := w.graph, path[len(path)-1].to
	inside := func(a arc) bool {
		return owner[a.to] == owner[home] && !g.labels[a.label].meets(components[owner[home]-1].banned)
	}
	does := g.newLabel()
	for at := home; !w.over(); {
		missing := g.missing(does)
		wanted := func(a arc) bool { return g.labels[a.label].meets(missing) }
		if missing == nil {
			if at == home && len(cycle) > 0 {
				break
			}
			wanted = func(a arc) bool { return a.to == home }
		}
		for _, h := range w.route(at, inside, wanted) {
			cycle, at = append(cycle, h), h.to
			does.addAll(g.labels[h.label])
		}
	}
	return path, cycle
}

// missing returns the duties that a cycle has yet to do, or nil if there are none.
func (g *graph) missing(does label) label {
	duties := g.newLabel()
	for duty := range g.marks + g.clocks {
		if !does.has(duty) && (duty < g.marks || does.has(g.bounds(duty-g.marks))) {
			duties.add(duty)
		}
	}
	if !duties.meets(duties) {
		return nil
	}
	return duties
}

func origins(hops []hop) []store.Origin {
	all := make([]store.Origin, len(hops))
	for i, h := range hops {
		all[i] = store.Origin{Parent: h.from, Edge: h.edge}
	}
	return all
}
