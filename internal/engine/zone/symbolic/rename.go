package symbolic

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// orbits is the symmetry of a system.
type orbits struct {
	groups []*symmetry.Group

	// The lowest that each automaton, and each clock of a zone, can be renamed to.
	firstAutomaton, firstClock []int
}

func (s *System) findSymmetry() {
	o := &s.symmetry
	o.firstAutomaton, o.firstClock = identity(len(s.automata)), identity(s.size)
	// The classes of clock differences would have to be renamed too.
	if !s.Symmetric || len(s.differences) > 0 {
		return
	}
	o.groups = symmetry.Find(s.Net, s.observed()...)
	for changed := true; changed; {
		changed = false
		lower := func(first []int, i, image int) {
			changed = changed || first[image] < first[i]
			first[i] = min(first[i], first[image])
		}
		for _, g := range o.groups {
			p := g.NewPermutation()
			for member := range g.Members {
				swap := identity(len(g.Members))
				swap[0], swap[member] = member, 0
				p.Set(swap)
				for a, image := range p.Automata {
					lower(o.firstAutomaton, a, image)
				}
				for clock, image := range p.Clocks {
					lower(o.firstClock, clock+1, int(image)+1)
				}
			}
		}
	}
}

// observed lists what no renaming may change.
func (s *System) observed() []*mitl.Formula {
	all := s.stateFormulas()
	for _, n := range s.nodes() {
		if n.Test != nil {
			all = append(all, mitl.Atom(n.Test, ""))
		} else if n.Comparison != nil {
			all = append(all, &mitl.Formula{Op: mitl.ClockTest, Clock: *n.Comparison})
		}
	}
	for _, e := range s.Watched {
		if s.mayFault(e) {
			all = append(all, mitl.Atom(e, ""))
		}
	}
	return all
}

func identity(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// sorter puts the members of one group in order.
type sorter struct {
	*symmetry.Group
	permutation *symmetry.Permutation
	holds       []bool // for each variable, whether it is one of Holders
	pointers    []int  // the Holders that belong to no member
	order, to   []int
	traits      []uint64
	origins     []int
	weights     []int64
}

func (s *System) newSorters() (sorters []*sorter) {
	for _, g := range s.symmetry.groups {
		n := len(g.Members)
		so := &sorter{Group: g, permutation: g.NewPermutation(), order: identity(n), to: identity(n), traits: make([]uint64, n)}
		so.holds, so.origins, so.weights = make([]bool, len(s.Net.Variables)), identity(s.size), make([]int64, s.size)
		rotation := append(identity(n)[1:], 0)
		so.permutation.Set(rotation)
		for _, id := range g.Holders {
			if so.holds[id] = true; so.permutation.Variables[id] == id {
				so.pointers = append(so.pointers, int(id))
			}
		}
		sorters = append(sorters, so)
	}
	return sorters
}

// normalise renames the state, so that most states that differ only by a symmetry become one.
func (c *Cursor) normalise() {
	for _, s := range c.sorters {
		if s.sort(c) {
			s.permutation.Set(s.to)
			s.renameDiscrete(c)
			old := c.nextZone()
			s.renameZone(c.zone, old)
		}
	}
}

// sort orders the members by their discrete state and then by their clocks.
// It reports whether any of them must move.
func (s *sorter) sort(c *Cursor) bool {
	s.describe(c)
	c.loadCeilings()
	c.packer.Weigh(s.weights, c.zone)
	for i := range s.order {
		s.order[i] = i
	}
	slices.SortStableFunc(s.order, s.compare)
	for place, member := range s.order {
		s.to[member] = place
	}
	return !slices.IsSorted(s.order)
}

// describe sums up each member's discrete state in a number that no renaming changes.
func (s *sorter) describe(c *Cursor) {
	mix := func(member int, value int64) {
		s.traits[member] = s.traits[member]*0x9e3779b97f4a7c15 + uint64(value) + 1
	}
	for i := range s.Members {
		m := &s.Members[i]
		s.traits[i] = 0
		for _, a := range m.Automata {
			mix(i, int64(c.locations[a]))
		}
		for _, id := range m.Variables {
			value := c.values[id]
			if s.holds[id] && s.Member(value) >= 0 {
				value = 1<<40 + number(value == m.Index)
			}
			mix(i, value)
		}
	}
	for _, id := range s.pointers {
		if member := s.Member(c.values[id]); member >= 0 {
			mix(member, int64(id))
		}
	}
}

func (s *sorter) compare(a, b int) int {
	if s.traits[a] != s.traits[b] {
		return cmp.Compare(s.traits[a], s.traits[b])
	}
	others := s.Members[b].Clocks
	for i, clock := range s.Members[a].Clocks {
		if order := cmp.Compare(s.weights[clock+1], s.weights[others[i]+1]); order != 0 {
			return order
		}
	}
	return 0
}

func (s *sorter) renameDiscrete(c *Cursor) {
	old := c.nextDiscrete()
	for a, image := range s.permutation.Automata {
		c.locations[image] = old.locations[a]
	}
	for id, image := range s.permutation.Variables {
		c.values[image] = s.permutation.Value(model.VarID(id), old.values[id])
	}
}

func (s *sorter) findOrigins() {
	for clock, image := range s.permutation.Clocks {
		s.origins[image+1] = clock + 1
	}
}

func (s *sorter) renameZone(zone, old dbm.Zone) {
	s.findOrigins()
	zone.Rename(old, s.origins)
}
