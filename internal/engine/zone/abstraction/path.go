package abstraction

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Path is a sequence of edges from the start, by the real names of the automata and clocks.
//
// A search renames each state that it stores, so the edge that leaves it speaks of "P[1]" where the
// run means, say, P[3]. A path keeps track of who is who, and gives each edge its real names.
type Path struct {
	Edges []symbolic.Edge

	interleaved bool
	zone        dbm.Zone
	casts       []cast
}

// cast says, for one group, who the members of the last state really are.
type cast struct {
	members []int
	*symmetry.Permutation
}

// NewPath returns a path with no edges.
func (s *System) NewPath() *Path {
	p := &Path{interleaved: s.product.Network.IsInterleaved(), zone: dbm.Origin(s.product.Layout.Size)}
	for _, g := range s.symmetry.groups {
		p.casts = append(p.casts, cast{identity(len(g.Members)), g.NewPermutation()})
	}
	return p
}

// Finish adds the last edge, and keeps its slices.
func (p *Path) Finish(e symbolic.Edge) {
	symbolic.Apply(p.zone, e.Ops)
	p.Edges = append(p.Edges, p.withRealNames(e))
}

// Extend adds the edge into the state that an abstractor's generator holds. The next edge must
// leave that state as Pack has named it.
func (p *Path) Extend(e symbolic.Edge, a *Abstractor) {
	p.Finish(e)
	a.g.Try(a.normalise)
	for i, s := range a.sorters {
		c := &p.casts[i]
		old := slices.Clone(c.members)
		for member, position := range s.to {
			c.members[position] = old[member]
		}
		c.Set(c.members)
		s.permute()
		p.zone.Permute(p.zone.Clone(), s.origins)
	}
}

func (p *Path) withRealNames(e symbolic.Edge) symbolic.Edge {
	for _, c := range p.casts {
		for i, m := range e.Moves {
			e.Moves[i] = c.Move(m)
		}
		for i, op := range e.Ops {
			e.Ops[i].I, e.Ops[i].J = c.clock(op.I), c.clock(op.J)
		}
	}
	unordered := e.Moves
	if p.interleaved && len(unordered) > 0 {
		unordered = unordered[1:] // an interleaved step starts with its sender
	}
	slices.SortFunc(unordered, func(a, b model.Move) int { return a.Automaton - b.Automaton })
	return e
}

// clock returns the real name of a clock of a zone. Only the network's are ever renamed.
func (c cast) clock(clock int) int {
	if clock == 0 || clock > len(c.Clocks) {
		return clock
	}
	return int(c.Clocks[clock-1]) + 1
}

// Zone returns just the clock values that the path can end in, by the names of its last state.
func (p *Path) Zone() dbm.Zone { return p.zone }

// EndIn makes the path end in a part of its zone.
func (p *Path) EndIn(part dbm.Zone) {
	var rest symbolic.Edge
	for c := range part.Constraints {
		rest.Ops = append(rest.Ops, symbolic.Op{Kind: symbolic.Check, Constraint: c})
	}
	last := &p.Edges[len(p.Edges)-1]
	last.Ops = append(last.Ops, p.withRealNames(rest).Ops...)
}
