package conform

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// interleave yields each move, synchronisation and change of a signal that can follow n in a zone.
func (s *search) interleave(n *node, z dbm.Zone, yield func(*node)) {
	for _, o := range n.offers {
		if part, ok := within(z, o.guard...); ok && o.Direction != model.Receive {
			s.gather(n, part, []*offer{o}, 0, yield)
		}
	}
	for _, id := range s.signals {
		if n.urgency == model.Committed {
			return
		}
		flip := &effect{values: []assignment[model.VarID]{{id, 1 - n.Values[id]}}}
		if next := s.enter(n, z, nil, flip, strictly); next != nil {
			yield(next)
		}
	}
}

// gather adds receivers, from an automaton on, to a sender and those that it has.
func (s *search) gather(n *node, z dbm.Zone, chosen []*offer, from int, yield func(*node)) {
	sender := chosen[0]
	if sender.Direction == model.Internal {
		s.act(n, z, chosen, yield)
		return
	}
	kind := s.net.Channels[sender.Channel].Kind
	for _, o := range n.offers {
		if o.Automaton < from || !sender.reaches(o) || kind == model.Binary && len(chosen) == 2 || !s.goesOn() {
			continue
		}
		if part, ok := within(z, o.guard...); ok {
			s.gather(n, part, append(slices.Clip(chosen), o), o.Automaton+1, yield)
		}
		if kind == model.Broadcast && len(o.guard) == 0 && n.isLastWay(sender, o) {
			return // this automaton cannot be left out
		}
	}
	if hasReceivers(kind, len(chosen)-1) {
		s.act(n, z, chosen, yield)
	}
}

// isLastWay reports whether o is its automaton's last way to receive from a sender.
func (p *place) isLastWay(sender, o *offer) bool {
	later := p.offers[slices.Index(p.offers, o)+1:]
	return !slices.ContainsFunc(later, func(other *offer) bool { return other.Automaton == o.Automaton && sender.reaches(other) })
}

func (s *search) act(n *node, z dbm.Zone, chosen []*offer, yield func(*node)) {
	committed := func(o *offer) bool { return n.Location(o.Automaton).Urgency == model.Committed }
	if n.urgency == model.Committed && !slices.ContainsFunc(chosen, committed) {
		return
	}
	for _, part := range n.unheard(z, chosen) {
		if e := s.execute(n.place, chosen...); !e.faults {
			if next := s.enter(n, part, movesOf(chosen), e, strictly); next != nil {
				yield(next)
			}
		}
	}
}
