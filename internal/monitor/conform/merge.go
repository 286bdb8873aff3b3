package conform

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// crowd is the most seeds of one discrete state that are left apart. A union keeps the past of all its
// members in memory, so it is not worth making for a few.
const crowd = 4

// merge joins seeds whose zones together make one. Without it, a hidden clock that may be set at
// any time would have a zone for each stretch in which that could have been: 0 <= x <= 1 and
// 1 <= x <= 2, say, where 0 <= x <= 2 will do.
func (s *search) merge(seeds []*node) (fewer []*node) {
	if s.plain || len(seeds) <= s.crowd {
		return seeds
	}
	s.passed.Reset()
	var added []*node
	var order []string
	groups := map[string][]*node{}
	for _, n := range seeds {
		if _, known := groups[n.key]; !known {
			groups[n.key] = nil
			order = append(order, n.key)
		}
		if s.addPassed(n.discrete, n.entered).IsNew() {
			added = append(added, n)
		}
	}
	for _, n := range live(s.passed, added) {
		groups[n.key] = append(groups[n.key], n)
	}
	for _, key := range order {
		group := groups[key]
		if len(group) > s.crowd {
			group = s.unite(group)
		}
		fewer = append(fewer, group...)
	}
	return fewer
}

// unite makes as few unions of some nodes as joining them two at a time can.
func (s *search) unite(group []*node) (unions []*node) {
	for _, n := range group {
		u := &node{discrete: n.discrete, members: []*node{n}, depth: n.depth, entered: n.entered.Clone()}
		for clock := range n.deadClocks {
			u.entered.Free(clock)
		}
		for i := 0; i < len(unions) && s.goesOn(); i++ {
			if z, convex := union(u.entered, unions[i].entered); convex {
				u.entered = z
				u.members = append(unions[i].members, u.members...)
				u.depth = max(u.depth, unions[i].depth)
				unions = slices.Delete(unions, i, i+1)
				i = -1 // the larger zone may now join one that it did not
			}
		}
		unions = append(unions, u)
	}
	for i, u := range unions {
		if len(u.members) == 1 {
			unions[i] = u.members[0]
		} else {
			s.keep(u)
		}
	}
	return unions
}

// keep counts the nodes that a union holds in memory.
func (s *search) keep(n *node) {
	for ; n != nil && !n.kept; n = n.parent {
		n.kept = true
		s.kept++
		for _, member := range n.members {
			s.keep(member)
		}
	}
}

// union returns the smallest zone around two, and whether it holds nothing else.
func union(a, b dbm.Zone) (hull dbm.Zone, convex bool) {
	for c := range a.Constraints {
		if b.At(c.J, c.I).Weak() <= 1-c.Bound.Weak() {
			return hull, false // they do not even touch
		}
	}
	hull = dbm.Everything(a.Size())
	for i := range a.Size() {
		for j := range a.Size() {
			hull.Constrain(dbm.Constraint{I: i, J: j, Bound: max(a.At(i, j), b.At(i, j))})
		}
	}
	for _, rest := range hull.Minus(a) {
		for c := range b.Constraints {
			if !rest.Implies(c) {
				return hull, false
			}
		}
	}
	return hull, true
}
