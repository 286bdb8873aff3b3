package graph

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Under unrestricted edges each move is left-closed or right-closed as it likes, so a step of n
// moves comes in 2^n forms. But the edge decides only what is seen at the instant, and which
// invariant may be at its very bound. If nobody can see the move, and one edge asks no more of the
// invariants than the other, then that edge is enough.

// Sight is the parts of a state that someone looks at.
type Sight struct {
	locations map[model.At]bool
	variables []bool
	clocks    []bool // of a zone
}

// NewSight returns the sight of one who evaluates some tests and comparisons.
func NewSight(net *model.Network, tests []model.Expr, comparisons []model.Comparison) *Sight {
	s := &Sight{map[model.At]bool{}, make([]bool, len(net.Variables)), make([]bool, len(net.Clocks)+1)}
	see := func(e model.Expr) {
		model.Locations(e, func(at model.At) { s.locations[at] = true })
		model.Mentions(e, func(id model.VarID) { s.variables[id] = true })
	}
	for _, e := range tests {
		see(e)
	}
	for _, c := range comparisons {
		see(c.Bound.Times)
		s.clocks[c.Clock+1], s.clocks[c.Minus+1] = true, true
	}
	return s
}

func (s *Sight) sees(e *Enabled) bool {
	at := func(location int) bool { return s.locations[model.At{Automaton: e.Automaton, Location: location}] }
	return !e.IsLoop() && (at(e.From) || at(e.To)) ||
		slices.ContainsFunc(e.Effect.Writes, func(w Write) bool { return s.variables[w.Variable] }) ||
		slices.ContainsFunc(e.Effect.sets, func(set clockSet) bool { return s.clocks[set.clock] })
}

// edgesOf returns the first and the last of the edges that a move of the step is tried with.
func (g *Generator) edgesOf(e *Enabled) (first, last model.Edge) {
	net, sight := g.System.Net, g.System.options.Sight
	if net.Edges != model.Unrestricted {
		return net.Edges, net.Edges
	}
	if sight == nil || sight.sees(e) || g.sharesWrites(e) {
		return model.LeftClosed, model.RightClosed
	}
	// The invariant on the side that is not seen need only hold weakly.
	locations := net.Automata[e.Automaton].Locations
	if !slices.ContainsFunc(locations[e.To].Invariant.Limits, func(l model.Limit) bool { return l.Op.IsStrict() && !e.Effect.clears(l) }) {
		return model.LeftClosed, model.LeftClosed
	}
	if !slices.ContainsFunc(locations[e.From].Invariant.Limits, func(l model.Limit) bool { return l.Op.IsStrict() }) {
		return model.RightClosed, model.RightClosed
	}
	return model.LeftClosed, model.RightClosed
}

// clears reports whether an effect is sure to leave a clock short of a limit.
func (e *Effect) clears(l model.Limit) bool {
	return l.Op.IsUpper() && l.Bound.Times == nil && l.Bound.Unit.Sign() > 0 && slices.Contains(e.sets, clockSet{clock: int(l.Clock) + 1})
}

// sharesWrites reports whether another move writes the same variable, and so needs the same edge.
func (g *Generator) sharesWrites(e *Enabled) bool {
	return slices.ContainsFunc(g.moves, func(m Move) bool { return m.Enabled != e && !m.Effect.agrees(e.Effect, false) })
}
