package hang

import (
	"github.com/gotatest/go-tatest/internal/core/model"
)

// A message that is due can always be received, dropped or deferred. Only so many are due at one
// instant, unless they take no time. So their deadlines stop time only on a link without delay.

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
