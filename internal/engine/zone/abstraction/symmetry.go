package abstraction

import (
	"cmp"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Package symmetry finds groups whose members, such as the instances of a template, can be
// exchanged without changing the network or the question. Before a state is packed, the members of
// each group are sorted: first by a summary of their locations and variables, then by their clocks.
// Three processes in (work, idle, wait) and in (wait, work, idle) so become one state.
//
// Any renaming is sound, so the order need not be perfect. A tie only leaves apart two states that
// could have been one.

// orbits is the symmetry of a system.
type orbits struct {
	groups []*symmetry.Group

	// A search for loops cannot tell apart what is renamed into each other, so those get one number.
	// That can only add loops.
	clocks   []int // for each clock of a zone, the lowest that it can be renamed to
	sets     []int // for each acceptance set of the product, its number after merging
	setCount int
}

func (s *System) findSymmetry(options Options) {
	o := &s.symmetry
	if options.Symmetric {
		observed := s.product.Options.Observed()
		for _, e := range s.product.Network.Watched() {
			observed = append(observed, mitl.Atom(e, ""))
		}
		o.groups = cmp.Or(options.Symmetries, symmetry.NewFinder(s.net)).Find(observed...)
	}
	automata := identity(len(s.net.Automata))
	o.clocks = identity(s.product.Layout.Size)
	for o.lowerByExchanges(automata) {
	}
	s.mergeSets(automata)
}

// Groups returns the symmetry that the system uses.
func (s *System) Groups() []*symmetry.Group { return s.symmetry.groups }

// lowerByExchanges gives each automaton and each clock the lower number of any that one exchange
// of members takes it to. It reports whether that changed any.
func (o *orbits) lowerByExchanges(automata []int) (changed bool) {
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
				lower(automata, a, image)
			}
			for clock, image := range p.Clocks {
				lower(o.clocks, clock+1, int(image)+1)
			}
		}
	}
	return changed
}

// mergeSets gives each automaton the acceptance sets of the first that it can be renamed to.
func (s *System) mergeSets(firstAutomaton []int) {
	o := &s.symmetry
	first := identity(s.product.AcceptanceSets())
	for a, other := range firstAutomaton {
		for i, set := range s.product.SetsOf(a) {
			first[set] = s.product.SetsOf(other)[i]
		}
	}
	o.sets = make([]int, len(first))
	for set, earlier := range first {
		if earlier < set {
			o.sets[set] = o.sets[earlier]
			continue
		}
		o.sets[set] = o.setCount
		o.setCount++
	}
}

// AcceptanceSets returns how many are left once those that are renamed into each other count as one.
func (s *System) AcceptanceSets() int { return s.symmetry.setCount }

// MergedSet returns the number among those of one of the product's acceptance sets.
func (s *System) MergedSet(set int) int { return s.symmetry.sets[set] }

// MergedClock returns the lowest clock of a zone that a clock can be renamed to.
func (s *System) MergedClock(clock int) int { return s.symmetry.clocks[clock] }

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
	holds    []bool  // for each variable, whether it is one of Holders
	pointers []int   // the Holders that belong to no member
	usual    []int64 // for each shared variable, a value that no renaming changes, and that adds nothing to a summary

	traits  []uint64 // for each member, a summary of its discrete state
	own     []uint64 // the traits before what is shared was added
	loads   []uint64 // for each member, a summary of the clocks that it shares
	weights []int64  // for each clock, a summary of its bounds
	order   []int    // the members, sorted
	to      []int    // for each member, its position in order

	permutation *symmetry.Permutation
	origins     []int // for each clock of a zone, the one that the permutation takes there
	classes     []movingClass
}

func (s *System) newSorter(g *symmetry.Group) *sorter {
	n, size := len(g.Members), s.product.Layout.Size
	so := &sorter{
		Group: g, holds: make([]bool, len(s.net.Variables)),
		traits: make([]uint64, n), own: make([]uint64, n), loads: make([]uint64, n), weights: make([]int64, size), order: identity(n), to: identity(n),
		permutation: g.NewPermutation(), origins: identity(size),
	}
	// A rotation moves every member, and so every variable that belongs to one.
	so.permutation.Set(append(identity(n)[1:], 0))
	for _, id := range g.Holders {
		so.holds[id] = true
		if so.permutation.Variables[id] == id {
			so.pointers = append(so.pointers, int(id))
		}
	}
	for _, shared := range g.SharedVariables {
		usual := s.net.Variables[shared.ID].Initial
		if so.holds[shared.ID] && g.Member(usual) >= 0 {
			usual = math.MinInt64
		}
		so.usual = append(so.usual, usual)
	}
	if s.classes != nil {
		so.classes = s.movingClasses(g)
	}
	return so
}

// normalise renames the state, so that most states that differ only by a symmetry become one.
func (a *Abstractor) normalise() {
	g := a.g
	for _, s := range a.sorters {
		s.describe(g.Discrete)
		if s.sortByTraits() {
			a.loadBounds()
			a.packer.Weigh(s.weights, g.Zone)
			s.breakTies()
		}
		for position, member := range s.order {
			s.to[member] = position
		}
		if slices.IsSorted(s.order) {
			continue
		}
		s.permute()
		oldDiscrete := g.NextDiscrete()
		s.renameDiscrete(g.Discrete, oldDiscrete)
		oldZone := g.NextZone()
		g.Zone.Permute(oldZone, s.origins)
	}
}

// describe sums up each member's discrete state in a number that no renaming changes.
func (s *sorter) describe(state symbolic.Discrete) {
	mix := func(member int, value int64) {
		s.traits[member] = s.traits[member]*0x9e3779b97f4a7c15 + uint64(value) + 1
	}
	for i := range s.Members {
		m := &s.Members[i]
		s.traits[i] = 0
		for _, a := range m.Automata {
			mix(i, int64(state.Locations[a]))
		}
		for _, id := range m.Variables {
			value := state.Values[id]
			// Of a member's index, only whether it is the holder's own survives a renaming.
			if s.holds[id] && s.Member(value) >= 0 {
				value = 1<<40 + int64(model.Bool(value == m.Index))
			}
			mix(i, value)
		}
	}
	for _, id := range s.pointers {
		if member := s.Member(state.Values[id]); member >= 0 {
			mix(member, int64(id))
		}
	}
	copy(s.own, s.traits)
	for i := range s.SharedVariables {
		shared := &s.SharedVariables[i]
		value := state.Values[shared.ID]
		if value == s.usual[i] {
			continue
		}
		if s.holds[shared.ID] && s.Member(value) >= 0 {
			value = 1<<40 + int64(slices.Index(shared.Members, s.Member(value)))
		}
		s.share(s.traits, shared, value)
	}
	for i := range s.classes {
		c := &s.classes[i]
		s.share(s.traits, &c.Shared, state.Values[c.ID])
	}
}

// share adds a value to the summaries of those who share it, in a way that does not depend on the order.
func (s *sorter) share(summaries []uint64, shared *symmetry.Shared, value int64) {
	hash := scramble(uint64(shared.Orbit)<<32 + uint64(value))
	for _, member := range shared.Members {
		hash = scramble(hash + s.own[member])
	}
	for _, member := range shared.Members {
		summaries[member] += hash
		hash = scramble(hash)
	}
}

func scramble(n uint64) uint64 { return (n ^ n>>31) * 0x9e3779b97f4a7c15 }

// sortByTraits fills in order, and reports whether there are ties.
func (s *sorter) sortByTraits() (tied bool) {
	// By insertion, since a state is mostly still in the order in which its parent was stored.
	for member, trait := range s.traits {
		i := member
		for ; i > 0 && s.traits[s.order[i-1]] > trait; i-- {
			s.order[i] = s.order[i-1]
		}
		s.order[i] = member
		tied = tied || i > 0 && s.traits[s.order[i-1]] == trait
	}
	return tied
}

// breakTies sorts by the weights too.
func (s *sorter) breakTies() {
	clear(s.loads)
	for i := range s.SharedClocks {
		if shared := &s.SharedClocks[i]; s.weights[shared.ID+1] != 0 {
			s.share(s.loads, shared, s.weights[shared.ID+1])
		}
	}
	slices.SortStableFunc(s.order, s.compare)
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
	return cmp.Compare(s.loads[a], s.loads[b])
}

// permute fills in permutation and origins from to.
func (s *sorter) permute() {
	s.permutation.Set(s.to)
	for clock, image := range s.permutation.Clocks {
		s.origins[image+1] = clock + 1
	}
	for i := range s.classes {
		s.classes[i].follow(s.permutation)
	}
}

func (s *sorter) renameDiscrete(state, old symbolic.Discrete) {
	for a, image := range s.permutation.Automata {
		state.Locations[image] = old.Locations[a]
	}
	for id, image := range s.permutation.Variables {
		state.Values[image] = s.permutation.Value(model.VarID(id), old.Values[id])
	}
	for i := range s.classes {
		c := &s.classes[i]
		state.Values[c.image] = old.Values[c.ID]
	}
}
