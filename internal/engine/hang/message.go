package hang

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// A message that is due can always be received, dropped or deferred. Only so many are due at one
// instant, unless they take no time. So their deadlines stop time only on a link without delay.

// withoutMessageDeadlines returns a copy of a network with just the invariants that its author wrote.
func withoutMessageDeadlines(net *model.Network) *model.Network {
	plain := *net
	plain.Automata = slices.Clone(net.Automata)
	for a := range plain.Automata {
		locations := slices.Clone(plain.Automata[a].Locations)
		for l := range locations {
			limits := &locations[l].Invariant.Limits
			*limits = slices.DeleteFunc(slices.Clone(*limits), func(limit model.Limit) bool { return net.Clocks[limit.Clock].Hidden })
		}
		plain.Automata[a].Locations = locations
	}
	return &plain
}

// instantMessages suspects every state in which a link without delay holds a message.
func instantMessages(net *model.Network) Suspects {
	suspects := Suspects{}
	for _, link := range net.Links {
		if link.Longest.Sign() > 0 {
			continue
		}
		for l := range net.Automata[link.To].Locations {
			suspects.add(model.At{Automaton: link.To, Location: l}, model.Apply(model.Unequal, model.Var(link.Slots[0].Kind), model.Const(0)))
		}
	}
	return suspects
}
