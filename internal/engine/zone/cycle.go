package zone

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
)

var errNoRoute = errors.New("the zone engine found a loop but no way round it, which is a bug in go-tatest")

// hop is an arc with its source.
type hop struct {
	from passed.ID
	arc
}

// route returns a shortest way from a state that ends with a wanted arc, by allowed arcs only.
func (w *walk) route(from passed.ID, allowed, wanted func(arc) bool) (route []hop) {
	reached := make([]bool, w.passed.Len())
	type entry struct {
		hop
		previous int32
	}
	queue := []entry{{hop{arc: arc{arcKey: arcKey{to: from}}}, -1}}
	for i := int32(0); int(i) < len(queue) && !w.interrupted(int(i)); i++ {
		for a := range w.arcs.from(queue[i].to) {
			if !a.exact || !allowed(a) {
				continue
			}
			next := hop{queue[i].to, a}
			if wanted(a) {
				route = []hop{next}
				for ; i > 0; i = queue[i].previous {
					route = append(route, queue[i].hop)
				}
				slices.Reverse(route)
				return route
			}
			if !reached[a.to] {
				reached[a.to] = true
				queue = append(queue, entry{next, i})
			}
		}
	}
	if !w.over() {
		w.fail(errNoRoute)
	}
	return nil
}

// lasso returns a way into the nearest of some SCCs of an exact walk, and an accepted cycle.
// The cycle goes to the nearest arc with a duty that is still missing until none is, and then home.
func (w *walk) lasso(sccs []scc) (path, cycle []hop) {
	owner := make([]int32, w.passed.Len())
	for i, c := range sccs {
		for _, id := range c.states {
			owner[id] = int32(i + 1)
		}
	}
	path = w.route(passed.None, func(arc) bool { return true }, func(a arc) bool { return owner[a.to] != 0 })
	if w.over() {
		return nil, nil
	}
	g, home := w.arcs, path[len(path)-1].to
	inside := func(a arc) bool {
		return owner[a.to] == owner[home] && !g.labels[a.label].meets(sccs[owner[home]-1].banned)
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
			cycle = append(cycle, h)
			at = h.to
			does.addAll(g.labels[h.label])
		}
	}
	return path, cycle
}

// missing returns the duties that a cycle has yet to do, or nil if there are none.
func (g *arcGraph) missing(does label) label {
	duties := g.newLabel()
	for duty := range g.sets + g.clocks {
		if !does.has(duty) && (duty < g.sets || does.has(g.bounds(duty-g.sets))) {
			duties.add(duty)
		}
	}
	if !duties.meets(duties) {
		return nil
	}
	return duties
}

func origins(hops []hop) []passed.Origin {
	all := make([]passed.Origin, len(hops))
	for i, h := range hops {
		all[i] = passed.Origin{Parent: h.from, Edge: h.edge}
	}
	return all
}
