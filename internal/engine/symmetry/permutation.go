package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Permutation moves each member of a group to the place of another. Its lists give the image of
// every automaton, variable, clock and channel of the network.
type Permutation struct {
	Automata  []int
	Variables []model.VarID
	Clocks    []model.ClockID
	Channels  []int

	group                                 *Group
	to                                    []int
	automata, variables, clocks, channels []route
}

// NewPermutation returns the permutation that moves nothing.
func (g *Group) NewPermutation() *Permutation {
	f := g.family
	return &Permutation{
		Automata: identity[int](len(f.net.Automata)), Variables: identity[model.VarID](len(f.net.Variables)),
		Clocks: identity[model.ClockID](len(f.net.Clocks)), Channels: identity[int](len(f.net.Channels)),
		group: g, to: identity[int](len(g.Members)),
		automata: g.routes(f.automata), variables: g.routes(f.variables), clocks: g.routes(f.clocks), channels: g.routes(f.channels),
	}
}

func identity[T ~int](n int) []T {
	image := make([]T, n)
	for i := range image {
		image[i] = T(i)
	}
	return image
}

// Set makes p move Members[i] to the place of Members[to[i]]. It does not allocate.
func (p *Permutation) Set(to []int) { p.set(to) }

func (p *Permutation) set(to []int) bool {
	copy(p.to, to)
	return follow(p.Automata, p.automata, to) && follow(p.Variables, p.variables, to) &&
		follow(p.Clocks, p.clocks, to) && follow(p.Channels, p.channels, to)
}

// Member returns the place among the members of the one with this index, or -1.
func (g *Group) Member(index int64) int {
	if guess := index - g.Members[0].Index; guess >= 0 && guess < int64(len(g.Members)) && g.Members[guess].Index == index {
		return int(guess)
	}
	if place, ok := g.places[index]; ok {
		return place
	}
	return -1
}

func (p *Permutation) index(index int64) int64 {
	if member := p.group.Member(index); member >= 0 {
		return p.group.Members[p.to[member]].Index
	}
	return index
}

// Value returns what the image of a variable holds in the image of a state in which it has a value.
func (p *Permutation) Value(id model.VarID, value int64) int64 {
	if p.group.family.holds[id] {
		return p.index(value)
	}
	return value
}

// Move returns the move that does in the image of a state what m does in that state.
// Under interleaved semantics, the images of a step's receivers must be put in order again.
func (p *Permutation) Move(m model.Move) model.Move {
	net, r := p.group.family.net, rewriter{Permutation: p}
	want := r.transition(&net.Automata[m.Automaton].Transitions[m.Transition])
	m.Automaton = p.Automata[m.Automaton]
	key := transitionKey(net, &want)
	candidates := net.Automata[m.Automaton].Transitions
	if transitionKey(net, &candidates[m.Transition]) != key {
		m.Transition = slices.IndexFunc(candidates, func(t model.Transition) bool { return transitionKey(net, &t) == key })
	}
	return m
}
