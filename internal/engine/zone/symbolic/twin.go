package symbolic

import "github.com/gotatest/go-tatest/internal/core/model"

// Two members of a group are twins in a state that exchanging them leaves as it is. Steps that
// differ only in which twin does what have the same effect, so one order is enough: those that
// start an action come first, and then the receivers, by the locations that they go to.

// findTwins notes, for each automaton, the twin that comes just before it, or -1.
func (c *Cursor) findTwins() {
	for _, s := range c.sorters {
		s.describe(c)
		for i := 1; i < len(s.Members); i++ {
			elder, younger := s.Members[i-1].Automata[0], s.Members[i].Automata[0]
			twins := elder < younger && s.traits[i-1] == s.traits[i] && s.areTwins(c, i-1, i)
			c.elders[younger] = pick(twins, elder, -1)
		}
	}
}

// defers reports whether a step with an offer in it would have some twins out of order.
func (c *Cursor) defers(o *offer) bool {
	elder := c.elders[o.automaton]
	if elder < 0 {
		return false
	}
	receives := o.Sync.Direction == model.Receive
	if c.moving[elder] == 0 {
		return !receives
	}
	first := c.moves[c.moving[elder]-1]
	return first.Sync.Direction == model.Receive && (!receives || first.To > o.To)
}

func (s *sorter) areTwins(c *Cursor, a, b int) bool {
	for i := range s.to {
		s.to[i] = i
	}
	s.to[a], s.to[b] = b, a
	p := s.permutation
	p.Set(s.to)
	s.findOrigins()
	for clock, origin := range s.origins {
		if clock == origin {
			continue
		}
		for other, otherOrigin := range s.origins {
			if c.zone.At(clock, other) != c.zone.At(origin, otherOrigin) || c.zone.At(other, clock) != c.zone.At(otherOrigin, origin) {
				return false
			}
		}
	}
	for automaton, image := range p.Automata {
		if c.locations[image] != c.locations[automaton] {
			return false
		}
	}
	for id, image := range p.Variables {
		if c.Net.Variables[id].Role != model.Scratch && c.values[image] != p.Value(model.VarID(id), c.values[id]) {
			return false
		}
	}
	return true
}
