package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Under unrestricted edges each move picks its own, but for most moves one is as good as the other
// or better: the testers cannot see the difference, and it asks less of the invariants.

// sight is what the testers read.
type sight struct {
	locations map[model.At]bool
	variables []bool
	clocks    []bool // of a zone
}

func (s *System) findSight() {
	s.sight = sight{map[model.At]bool{}, make([]bool, len(s.Net.Variables)), make([]bool, s.size)}
	for _, n := range s.nodes() {
		read := n.Test
		if c := n.Comparison; c != nil {
			read, s.sight.clocks[c.Clock+1], s.sight.clocks[c.Minus+1] = c.Bound.Times, true, true
		}
		model.Walk(read, func(e model.Expr) {
			if at, ok := e.(model.At); ok {
				s.sight.locations[at] = true
			}
		})
		model.Mentions(read, func(id model.VarID) { s.sight.variables[id] = true })
	}
}

// edgesOf returns the first and the last of the edges that a move of the step is tried with.
func (c *Cursor) edgesOf(o *offer) (first, last model.Edge) {
	if c.Net.Edges != model.Unrestricted {
		return c.Net.Edges, c.Net.Edges
	}
	if c.Plain || c.isSeen(o) || c.sharesWrites(o) {
		return model.LeftClosed, model.RightClosed
	}
	// The invariant on the side that is not seen need only hold weakly.
	locations := c.Net.Automata[o.automaton].Locations
	if !slices.ContainsFunc(locations[o.To].Invariant.Limits, func(l model.Limit) bool { return l.Op.IsStrict() && !o.effect.clears(l) }) {
		return model.LeftClosed, model.LeftClosed
	}
	if !slices.ContainsFunc(locations[o.From].Invariant.Limits, func(l model.Limit) bool { return l.Op.IsStrict() }) {
		return model.RightClosed, model.RightClosed
	}
	return model.LeftClosed, model.RightClosed
}

// clears reports whether an effect is sure to leave a clock short of a limit.
func (e *effect) clears(l model.Limit) bool {
	return l.Op.IsUpper() && l.Bound.Times == nil && l.Bound.Unit.Sign() > 0 && slices.Contains(e.sets, clockSet{clock: int(l.Clock) + 1})
}

func (c *Cursor) isSeen(o *offer) bool {
	sees := func(location int) bool {
		return c.sight.locations[model.At{Automaton: o.automaton, Location: location}]
	}
	return o.From != o.To && (sees(o.From) || sees(o.To)) ||
		slices.ContainsFunc(o.effect.writes, func(w write) bool { return c.sight.variables[w.id] }) ||
		slices.ContainsFunc(o.effect.sets, func(set clockSet) bool { return c.sight.clocks[set.clock] })
}

// sharesWrites reports whether another move writes the same variable, and so needs the same edge.
func (c *Cursor) sharesWrites(o *offer) bool {
	return slices.ContainsFunc(c.moves, func(m move) bool { return m.offer != o && !m.effect.agrees(o.effect, false) })
}
