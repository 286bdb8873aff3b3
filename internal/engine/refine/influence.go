package refine

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// influence is a graph over the parts of a network, with an arc from each to what it depends on:
//
//   - an automaton, on what it reads or writes, and on the partners that it cannot move without;
//   - a variable, a clock or an event, on the automata that write it.
//
// All that some parts depend on, however indirectly, is their cone of influence. The automata
// outside it can hold the cone back, by stopping time, but cannot make it do anything new.
// Following the arcs both ways gives a component, which shares nothing with the rest but time.
type influence struct {
	net        *model.Network
	needs      map[node][]node
	isNeededBy map[node][]node
}

// node is a part of a network.
type node struct {
	kind  kind
	index int
}

type kind int

const (
	automaton kind = iota
	variable
	clock
	senders   // of a channel
	receivers // of a channel
	committed // the users of a channel that have committed locations
)

// nodes is a set.
type nodes map[node]bool

func newInfluence(net *model.Network) *influence {
	g := &influence{net, map[node][]node{}, map[node][]node{}}
	for a := range net.Automata {
		g.addAutomaton(a)
	}
	// What nobody writes ties nothing together, except that a signal has one value for all.
	for n := range g.isNeededBy {
		if len(g.needs[n]) == 0 && n.kind != automaton && !g.isSignal(n) {
			delete(g.isNeededBy, n)
		}
	}
	return g
}

func (g *influence) isSignal(n node) bool {
	return n.kind == variable && g.net.Variables[n.index].Role == model.Signal
}

func (g *influence) add(from, to node) {
	g.needs[from] = append(g.needs[from], to)
	g.isNeededBy[to] = append(g.isNeededBy[to], from)
}

func (g *influence) addAutomaton(a int) {
	self, alone := node{automaton, a}, only(g.net, a)
	for _, n := range g.mentioned(slices.Collect(alone.Expressions), slices.Collect(alone.Comparisons)) {
		g.add(self, n)
	}
	g.net.Automata[a].Writes(
		func(id model.VarID) {
			if g.net.Variables[id].Role != model.Scratch {
				g.add(node{variable, int(id)}, self)
			}
		},
		func(id model.ClockID) { g.add(node{clock, int(id)}, self) })
	// While it is committed, it lets those that it synchronises with move when others are committed too.
	commits := slices.ContainsFunc(g.net.Automata[a].Locations, func(l model.Location) bool { return l.Urgency == model.Committed })
	for _, t := range g.net.Automata[a].Transitions {
		if t.Name != "" {
			g.add(node{variable, int(t.Event)}, self)
		}
		for i, channel := range g.net.ChannelsOf(&t) {
			c := t.Sync.First + i
			own, partners := node{senders, c}, node{receivers, c}
			if t.Sync.Direction == model.Receive {
				own, partners = partners, own
			}
			g.add(own, self)
			if t.Sync.Direction == model.Receive || channel.Kind != model.Broadcast {
				g.add(self, partners)
			}
			g.add(self, node{committed, c})
			if commits {
				g.add(node{committed, c}, self)
			}
		}
	}
}

// only returns a network with one automaton, for asking what that one's text has in it.
func only(net *model.Network, a int) *model.Network {
	return &model.Network{Variables: net.Variables, Automata: net.Automata[a : a+1]}
}

// mentioned lists what some expressions and comparisons read or write.
func (g *influence) mentioned(expressions []model.Expr, comparisons []model.Comparison) (all []node) {
	for _, e := range expressions {
		model.Mentions(e, func(id model.VarID) { all = append(all, node{variable, int(id)}) })
		model.Locations(e, func(at model.At) { all = append(all, node{automaton, at.Automaton}) })
		model.Writes(e, func(model.VarID) {}, func(set model.SetClock) { all = append(all, node{clock, int(set.Clock)}) })
	}
	for _, c := range comparisons {
		all = append(all, node{clock, int(c.Clock)})
		if c.Minus != model.NoClock {
			all = append(all, node{clock, int(c.Minus)})
		}
	}
	return all
}

func (g *influence) readBy(f *mitl.Formula) []node {
	return g.mentioned(f.Expressions(), f.Comparisons())
}

func (g *influence) cone(seeds []node) nodes { return reach(seeds, g.needs, nil) }

func (g *influence) component(seeds []node) nodes { return reach(seeds, g.needs, g.isNeededBy) }

func reach(seeds []node, arcs, moreArcs map[node][]node) nodes {
	reached := nodes{}
	for stack := slices.Clone(seeds); len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !reached[n] {
			reached[n] = true
			stack = append(append(stack, arcs[n]...), moreArcs[n]...)
		}
	}
	return reached
}

// componentsBeside returns the components of the automata that are not in a set.
func (g *influence) componentsBeside(taken nodes) (all []nodes) {
	done := make([]bool, len(g.net.Automata))
	for a := range done {
		if done[a] || taken[node{automaton, a}] {
			continue
		}
		component := g.component([]node{{automaton, a}})
		for _, member := range component.of(automaton) {
			done[member] = true
		}
		all = append(all, component)
	}
	return all
}

// of lists the indices of one kind of node, in order.
func (s nodes) of(k kind) (indices []int) {
	for n := range s {
		if n.kind == k {
			indices = append(indices, n.index)
		}
	}
	slices.Sort(indices)
	return indices
}

func (s nodes) hasAny(some []node) bool {
	return slices.ContainsFunc(some, func(n node) bool { return s[n] })
}
