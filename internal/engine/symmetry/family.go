package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// family is a guess at all that a permutation of some indices moves.
type family struct {
	net     *model.Network
	indices []int64
	uses    map[use]bool
	holds   []bool // for each variable, whether its value is an index

	automata, variables, clocks, channels []item
}

// item is something that moves with the instance that declares it, or within its array, or both.
type item struct {
	id             int
	owned, element bool
	owner, index   int64
	twins          map[[2]int64]int // the same declaration under other values of owner and index
}

func newFamily(net *model.Network, indices []int64, uses map[use]bool) *family {
	f := &family{net: net, indices: indices, uses: uses}
	var automata, variables, channels []model.Decl
	for a, automaton := range net.Automata {
		automata = append(automata, model.Decl{Name: automaton.Name, Owner: a})
	}
	for id, v := range net.Variables {
		variables = append(variables, v.Decl)
		f.holds = append(f.holds, uses[valueUse(net, model.VarID(id))])
	}
	for _, c := range net.Channels {
		channels = append(channels, c.Decl)
	}
	f.automata = f.items(automata)
	f.variables = f.items(variables)
	f.clocks = f.items(net.Clocks)
	f.channels = f.items(channels)
	return f
}

func (f *family) items(decls []model.Decl) (items []item) {
	// Two scratch variables may have one name, so a declaration is a name and a count.
	type declaration struct {
		name  string
		count int
	}
	twins := map[declaration]map[[2]int64]int{}
	for id, d := range decls {
		it, key := item{id: id}, declaration{name: nameOf(f.net, d, d.Name)}
		if d.Owner != model.Global {
			owner := &f.net.Automata[d.Owner]
			it.owned = f.uses[use{instanceOf, owner.Template}]
			if it.owned {
				it.owner = owner.Index
			}
		}
		it.element = d.Array != "" && f.uses[elementUse(f.net, d)]
		if it.element {
			it.index = d.Index
			key.name = nameOf(f.net, d, d.Array)
		}
		if !it.owned && !it.element {
			continue
		}
		place := [2]int64{it.owner, it.index}
		for _, taken := twins[key][place]; taken; _, taken = twins[key][place] {
			key.count++
		}
		if twins[key] == nil {
			twins[key] = map[[2]int64]int{}
		}
		twins[key][place], it.twins = id, twins[key]
		items = append(items, it)
	}
	return items
}

func (f *family) overlaps(other *family) bool {
	for u := range f.uses {
		if other.uses[u] {
			return true
		}
	}
	return false
}

// route is an item with its places worked out for one group, so that no map is needed to move it.
type route struct {
	id           int
	owner, index int   // members, or -1 for one that stays
	images       []int // by new owner, then by new index; -1 where there is no such twin
}

func (g *Group) routes(items []item) (routes []route) {
	member := func(moves bool, index int64) int {
		return slices.IndexFunc(g.Members, func(m Member) bool { return moves && m.Index == index })
	}
	choices := func(member int, own int64) (indices []int64) {
		if member < 0 {
			return []int64{own}
		}
		for _, m := range g.Members {
			indices = append(indices, m.Index)
		}
		return indices
	}
	shared := map[int][]int{} // by the first image, since all that can trade places have the same
	for _, it := range items {
		r := route{id: it.id, owner: member(it.owned, it.owner), index: member(it.element, it.index)}
		if r.owner < 0 && r.index < 0 {
			continue
		}
		owners := choices(r.owner, it.owner)
		indices := choices(r.index, it.index)
		first, known := it.twins[[2]int64{owners[0], indices[0]}]
		r.images = shared[first]
		if !known || r.images == nil {
			r.images = nil
			for _, owner := range owners {
				for _, index := range indices {
					id, ok := it.twins[[2]int64{owner, index}]
					r.images = append(r.images, id)
					if !ok {
						r.images[len(r.images)-1] = -1
					}
				}
			}
		}
		routes = append(routes, r)
		if known {
			shared[first] = r.images
		}
	}
	return routes
}

// follow fills in where some routes lead, and reports whether they all lead somewhere.
func follow[T ~int](image []T, routes []route, to []int) bool {
	for _, r := range routes {
		place := 0
		if r.owner >= 0 {
			place = to[r.owner]
		}
		if r.index >= 0 {
			place = place*len(to) + to[r.index]
		}
		image[r.id] = T(r.images[place])
		if image[r.id] < 0 {
			return false
		}
	}
	return true
}
