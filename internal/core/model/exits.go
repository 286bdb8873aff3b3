package model

import "slices"

// Exit is one way out of a location, as far as the text of the network tells: a clause of a
// transition's guard and, if the transition needs a partner, a clause of the partner's.
// A broadcast needs no receiver, so its receivers are no part of it.
type Exit struct {
	Moves []Move // the automaton's own, and then its partner's
	// Clause holds when the guards do, the partner is in its place and the channels match.
	Clause
}

// Exits finds the ways out of the locations of a network.
type Exits struct {
	net   *Network
	users map[channelEnd][]Move
}

type channelEnd struct {
	channel   int
	direction Direction
}

// Exits indexes the transitions of n by their channels.
func (n *Network) Exits() Exits {
	x := Exits{n, map[channelEnd][]Move{}}
	for a, automaton := range n.Automata {
		for i, t := range automaton.Transitions {
			for offset := range n.ChannelsOf(&t) {
				end := channelEnd{t.Sync.First + offset, t.Sync.Direction}
				x.users[end] = append(x.users[end], Move{Automaton: a, Transition: i})
			}
		}
	}
	return x
}

// From lists the ways out of a location.
func (x Exits) From(at At) (exits []Exit) {
	for i, t := range x.net.Automata[at.Automaton].Transitions {
		if t.From != at.Location || t.IsPassive() {
			continue
		}
		own := Move{Automaton: at.Automaton, Transition: i}
		alone := t.Sync.Direction == Internal || t.Sync.Direction == Send && x.net.Channels[t.Sync.First].Kind == Broadcast
		for _, clause := range t.Guard {
			if alone {
				exits = append(exits, Exit{[]Move{own}, clause})
				continue
			}
			for _, partner := range x.Partners(own) {
				exits = append(exits, x.together(own, clause, partner)...)
			}
		}
	}
	return exits
}

func (x Exits) together(own Move, clause Clause, partner Move) (exits []Exit) {
	t := x.net.Transition(partner)
	there := At{partner.Automaton, t.From}
	sameChannel := x.net.Transition(own).Sync.meets(t.Sync)
	for _, other := range t.Guard {
		both := Clause{All(clause.If, there, other.If, sameChannel), slices.Concat(clause.Clocks, other.Clocks)}
		exits = append(exits, Exit{[]Move{own, partner}, both})
	}
	return exits
}

// Partners lists the moves of other automata that may use the other end of a move's channel.
func (x Exits) Partners(m Move) (partners []Move) {
	t := x.net.Transition(m)
	opposite := Send
	if t.Sync.Direction == Send {
		opposite = Receive
	}
	seen := map[Move]bool{}
	for offset := range x.net.ChannelsOf(t) {
		for _, other := range x.users[channelEnd{t.Sync.First + offset, opposite}] {
			if other.Automaton != m.Automaton && !seen[other] {
				seen[other] = true
				partners = append(partners, other)
			}
		}
	}
	return partners
}

// meets returns the condition under which s and other, which may meet, do.
func (s Sync) meets(other Sync) Expr {
	switch {
	case s.Offset == nil && other.Offset == nil:
		return True
	case s.Offset == nil:
		return other.meets(s)
	case other.Offset == nil:
		return Apply(Equal, s.Offset, Const(other.First-s.First))
	}
	return Apply(Equal, Apply(Sub, s.Offset, other.Offset), Const(other.First-s.First))
}

// Transition returns the transition that a move takes.
func (n *Network) Transition(m Move) *Transition {
	return &n.Automata[m.Automaton].Transitions[m.Transition]
}
