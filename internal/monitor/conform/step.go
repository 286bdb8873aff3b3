package conform

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// node is a set of states right after a step, with the way to them. Its zones are never written.
type node struct {
	*place
	parent  *node
	depth   int
	moves   []model.Move
	signals []int64           // the values that a simultaneous step read
	set     []assignment[int] // the clocks that the step set
	fired   dbm.Zone          // right before the step
	entered dbm.Zone

	// A union has members in place of a parent and a step. It says nothing of dead clocks.
	members []*node
	kept    bool // some union leads back to it
}

// stay returns the node of a step in which nothing happens, in a part of where n can wait.
func (n *node) stay(part dbm.Zone) *node {
	return &node{place: n.place, parent: n, depth: n.depth + 1, fired: part, entered: part}
}

// within returns the part of z in which some constraints hold, if there is any. It leaves z alone.
func within(z dbm.Zone, constraints ...dbm.Constraint) (_ dbm.Zone, ok bool) {
	copied := false
	for _, c := range constraints {
		if !z.Allows(c) {
			return z, false
		}
		if !z.Implies(c) && !copied {
			z, copied = z.Clone(), true
		}
		z.Constrain(c)
	}
	return z, true
}

// bounds lists the invariants of a place, read as strictly as each automaton must meet its own.
func (p *place) bounds(strictness func(automaton int) replay.Strictness) (all []dbm.Constraint) {
	for a, invariant := range p.invariants {
		for _, c := range invariant {
			switch how := strictness(a); {
			case how == replay.Weakly && (c.IsUpper() || c.IsLower()):
				c = c.Weak()
			case how == replay.Onwards && c.IsUpper():
				c = c.Strict()
			}
			all = append(all, c)
		}
	}
	return all
}

func strictly(int) replay.Strictness { return replay.Strictly }
func weakly(int) replay.Strictness   { return replay.Weakly }

// wait returns where the next step can be taken, up to a time.
func (s *search) wait(n *node, until int64) (dbm.Zone, bool) {
	if n.urgency != model.Patient {
		return n.entered, true
	}
	z, strictness := n.entered.Clone(), strictly
	if z.Wait(s.simultaneous()); s.simultaneous() {
		strictness = weakly
	}
	return within(z, append(n.bounds(strictness), s.until(until))...)
}

func (s *system) simultaneous() bool { return s.net.Semantics == model.Simultaneous }

// placeOf returns the place of a discrete state, or nil if no run can be in it.
func (s *search) placeOf(state replay.State) *place {
	const remembered = 1 << 16
	key := keyOf(state)
	p, known := s.places[key]
	if !known {
		if p = s.newPlace(state); p != nil {
			p.key, p.view = key, s.view(state)
		}
		if len(s.places) == remembered {
			clear(s.places)
		}
		s.places[key] = p
	}
	return p
}

// after returns a copy of a place's state, with some moves made and some values written.
func (p *place) after(moves []model.Move, values []assignment[model.VarID]) replay.State {
	state := replay.State{Net: p.Net, Locations: slices.Clone(p.Locations), Values: slices.Clone(p.Values)}
	for _, m := range moves {
		state.Locations[m.Automaton] = p.Transition(m).To
	}
	for _, a := range values {
		state.Values[a.target] = a.value
	}
	return state
}

// enter completes a step from n that is taken in a zone, and returns nil if an invariant forbids it.
func (s *search) enter(n *node, fired dbm.Zone, moves []model.Move, e *effect, strictness func(int) replay.Strictness) *node {
	to := s.placeOf(n.after(moves, e.values))
	if to == nil {
		return nil
	}
	z := fired
	if len(e.clocks) > 0 {
		z = z.Clone()
	}
	for _, a := range e.clocks {
		z.Set(a.target, a.value)
	}
	z, ok := within(z, to.bounds(strictness)...)
	if !ok {
		return nil
	}
	return &node{place: to, parent: n, depth: n.depth + 1, moves: moves, set: e.clocks, fired: fired, entered: z}
}

// unheard returns the parts of z in which no automaton misses a broadcast, given those that move.
func (p *place) unheard(z dbm.Zone, chosen []*offer) []dbm.Zone {
	parts := []dbm.Zone{z}
	for _, sender := range chosen {
		if sender.Direction != model.Send || p.Net.Channels[sender.Channel].Kind != model.Broadcast {
			continue
		}
		for _, o := range p.offers {
			receives := func(c *offer) bool { return c.Automaton == o.Automaton && sender.reaches(c) }
			if sender.reaches(o) && !slices.ContainsFunc(chosen, receives) {
				parts = outside(parts, o.guard)
			}
		}
	}
	return parts
}

// outside returns what is left of some zones where a guard does not hold.
func outside(zones []dbm.Zone, guard []dbm.Constraint) (rest []dbm.Zone) {
	for _, z := range zones {
		for i, c := range guard {
			if part, ok := within(z, append(guard[:i:i], c.Negated())...); ok {
				rest = append(rest, part)
			}
		}
	}
	return rest
}

// hasReceivers reports whether a channel that is sent on can have so many receivers.
func hasReceivers(kind model.ChannelKind, count int) bool {
	return count == 1 || kind == model.Broadcast || kind == model.Multicast && count > 1
}

func movesOf(offers []*offer) []model.Move {
	moves := make([]model.Move, len(offers))
	for i, o := range offers {
		moves[i] = o.Move
	}
	return moves
}
