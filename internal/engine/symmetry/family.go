package symmetry

import (
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// family is a guess at all that a permutation of some indices moves.
type family struct {
	net      *model.Network
	template string // for whose instances it was guessed
	indices  []int64
	uses     map[use]bool
	holds    []bool // for each variable, whether its value is an index

	automata, variables, clocks, channels []item
}

// item is something that moves with the instance that declares it, or within its arrays, or both.
type item struct {
	id     int
	places []int64 // those of its indices that are the family's, starting with its owner's
	twins  *twins
}

// twins is one declaration under all the values of its places.
type twins struct{ at map[string]int }

func placeKey(places []int64) string {
	var key []byte
	for _, place := range places {
		key = binary.AppendVarint(key, place)
	}
	return string(key)
}

func newFamily(net *model.Network, template string, indices []int64, uses map[use]bool) *family {
	f := &family{net: net, template: template, indices: indices, uses: uses}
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
	// Two scratch variables may have one name, so a name can stand for several declarations.
	declarations := map[string][]*twins{}
	for id, d := range decls {
		name, places := f.locate(d)
		if places == nil {
			continue
		}
		key := placeKey(places)
		i := slices.IndexFunc(declarations[name], func(t *twins) bool {
			_, taken := t.at[key]
			return !taken
		})
		if i < 0 {
			i = len(declarations[name])
			declarations[name] = append(declarations[name], &twins{map[string]int{}})
		}
		declarations[name][i].at[key] = id
		items = append(items, item{id, places, declarations[name][i]})
	}
	return items
}

// locate splits the name of something into the indices that the family moves, and all the rest.
func (f *family) locate(d model.Decl) (rest string, places []int64) {
	rest = f.net.DeclaredName(d)
	if d.Owner != model.Global {
		owner := &f.net.Automata[d.Owner]
		if f.uses[use{kind: instanceOf, name: owner.Template}] {
			places = append(places, owner.Index)
		} else {
			rest += " of " + owner.Name
		}
	}
	for dimension, index := range d.Indices {
		if f.uses[elementUse(f.net, d, dimension)] {
			places = append(places, index.Value)
		} else {
			rest += " at " + numeral(index.Value)
		}
	}
	return rest, places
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
	id      int
	members []int // that its places name; those that name none are left out
	images  []int // by the new members, as the digits of a number; -1 where there is no such twin
}

func (g *Group) routes(items []item) (routes []route) {
	// All that can trade places have the same images.
	type orbit struct {
		*twins
		first string
	}
	images := map[orbit][]int{}
	for _, it := range items {
		r, first := route{id: it.id}, slices.Clone(it.places)
		for i, place := range it.places {
			if member := g.Member(place); member >= 0 {
				r.members = append(r.members, member)
				first[i] = g.Members[0].Index
			}
		}
		if r.members == nil {
			continue
		}
		o := orbit{it.twins, placeKey(first)}
		if images[o] == nil {
			images[o] = g.appendTwins(nil, it.twins, first, 0)
		}
		r.images = images[o]
		routes = append(routes, r)
	}
	return routes
}

// appendTwins appends the twin for each way to fill with members the places from one on that have one.
func (g *Group) appendTwins(ids []int, t *twins, places []int64, from int) []int {
	if from == len(places) {
		id, exists := t.at[placeKey(places)]
		if !exists {
			id = -1
		}
		return append(ids, id)
	}
	if g.Member(places[from]) < 0 {
		return g.appendTwins(ids, t, places, from+1)
	}
	for _, m := range g.Members {
		places[from] = m.Index
		ids = g.appendTwins(ids, t, places, from+1)
	}
	return ids
}

// follow fills in where some routes lead, and reports whether they all lead somewhere.
func follow[T ~int](image []T, routes []route, to []int) bool {
	for i := range routes {
		r, place := &routes[i], 0
		for _, member := range r.members {
			place = place*len(to) + to[member]
		}
		image[r.id] = T(r.images[place])
		if image[r.id] < 0 {
			return false
		}
	}
	return true
}
