package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Path is a sequence of edges from the start. It undoes the renaming of the states between them.
type Path struct {
	Edges []Edge

	system *System
	zone   dbm.Zone
	casts  []cast
}

// cast says, for one group, who the members of the last state really are.
type cast struct {
	members []int
	*symmetry.Permutation
}

// NewPath returns a path with no edges.
func (s *System) NewPath() *Path {
	p := &Path{system: s, zone: dbm.Origin(s.size)}
	for _, g := range s.symmetry.groups {
		p.casts = append(p.casts, cast{identity(len(g.Members)), g.NewPermutation()})
	}
	return p
}

// Finish adds the edge that a cursor holds as the last one.
func (p *Path) Finish(c *Cursor) {
	e := c.edge()
	Apply(p.zone, e.Ops)
	p.Edges = append(p.Edges, p.restore(e))
}

// Extend adds the edge that a cursor holds. The next must leave the state as Pack has named it.
func (p *Path) Extend(c *Cursor) {
	p.Finish(c)
	c.try(c.normalise)
	for i, s := range c.sorters {
		s.permutation.Set(s.to)
		t := &p.casts[i]
		old := slices.Clone(t.members)
		for member, place := range s.to {
			t.members[place] = old[member]
		}
		t.Set(t.members)
		s.renameZone(p.zone, p.zone.Clone())
	}
}

// restore gives an edge the real names.
func (p *Path) restore(e Edge) Edge {
	for _, t := range p.casts {
		clock := func(c int) int {
			if c == 0 || c > len(t.Clocks) {
				return c
			}
			return int(t.Clocks[c-1]) + 1
		}
		for i, m := range e.Moves {
			e.Moves[i] = t.Move(m)
		}
		for i, op := range e.Ops {
			e.Ops[i].I, e.Ops[i].J = clock(op.I), clock(op.J)
		}
	}
	// An interleaved step starts with its sender.
	if first := int(number(p.system.interleaved)); len(e.Moves) > first {
		slices.SortFunc(e.Moves[first:], func(a, b model.Move) int { return a.Automaton - b.Automaton })
	}
	return e
}

// Zone returns just the clock values that the path can end in, by the names of its last state.
func (p *Path) Zone() dbm.Zone { return p.zone }

// EndIn makes the path end in a part of its zone.
func (p *Path) EndIn(part dbm.Zone) {
	var rest Edge
	for c := range part.Constraints {
		rest.Ops = append(rest.Ops, Op{Check, c})
	}
	last := &p.Edges[len(p.Edges)-1]
	last.Ops = append(last.Ops, p.restore(rest).Ops...)
}
