package model

import "slices"

// Groups splits the moves of a step into those that can only happen together: each internal move
// stands alone, and a sender goes with its receivers. Moves that may use the same element of an
// array of channels share a group.
func (n *Network) Groups(moves []Move) (groups [][]Move) {
	sync := func(m Move) Sync { return n.Automata[m.Automaton].Transitions[m.Transition].Sync }
	for _, m := range moves {
		group := []Move{m}
		groups = slices.DeleteFunc(groups, func(earlier []Move) bool {
			joined := slices.ContainsFunc(earlier, func(other Move) bool { return sync(m).MayMeet(sync(other)) })
			if joined {
				group = slices.Concat(earlier, group)
			}
			return joined
		})
		groups = append(groups, group)
	}
	return groups
}

// MayMeet reports whether s and other can use the same channel.
func (s Sync) MayMeet(other Sync) bool {
	return s.Direction != Internal && other.Direction != Internal &&
		s.First < other.First+max(other.Span, 1) && other.First < s.First+max(s.Span, 1)
}
