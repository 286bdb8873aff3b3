package symbolic

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// step is the choice of moves that is being put together.
type step struct {
	offers      []offer
	moves       []move
	moving      []int // for each automaton, its place in moves from 1, or 0
	elders      []int // see findTwins
	effects     effects
	resumed     bool // the edge is the second half of one
	pastInstant bool // the signals' values at the step have been put aside
}

// offer is a transition with one clause of its guard that the discrete state leaves open.
type offer struct {
	*transition
	automaton int
	channel   int
	guard     []dbm.Constraint
	effect    *effect // under simultaneous semantics
}

type move struct {
	*offer
	edge model.Edge
}

// collectOffers evaluates the guards of the state, or only those on urgent channels.
func (c *Cursor) collectOffers(offers []offer, onlyUrgent bool) []offer {
	committed := c.interleaved && c.urgency() == model.Committed
	for a := range c.locations {
		l := c.location(a)
		for i := range l.transitions {
			t := &l.transitions[i]
			heldBack := committed && t.Sync.Direction == model.Internal && l.urgency != model.Committed
			if !heldBack && (t.urgent || !onlyUrgent) {
				offers = c.appendOffers(offers, a, t)
			}
		}
	}
	return offers
}

func (c *Cursor) appendOffers(offers []offer, automaton int, t *transition) []offer {
	for i := range t.clauses {
		clause := &t.clauses[i]
		if clause.open(c) == 0 {
			continue
		}
		first, possible, channel := len(c.scratch), true, t.Sync.First
		for j := range clause.clocks {
			possible = c.resolve(&clause.clocks[j]) && possible
		}
		if t.offset != nil {
			channel += int(t.offset(c))
		}
		if possible && !c.faulted {
			offers = append(offers, offer{transition: t, automaton: automaton, channel: channel, guard: c.scratch[first:]})
		}
	}
	return offers
}

func (o *offer) hears(sender *offer) bool {
	return o.Sync.Direction == model.Receive && o.channel == sender.channel && o.automaton != sender.automaton
}

// act adds an internal move, or a sender and its receivers, to the step.
func (c *Cursor) act(o *offer, then func()) {
	switch {
	case o.Sync.Direction == model.Receive:
	case o.Sync.Direction == model.Internal:
		c.take(o, then)
	case c.Net.Channels[o.channel].Kind == model.Broadcast:
		c.take(o, func() { c.broadcast(o, c.offers, then) })
	case isHeard(o, c.offers):
		c.take(o, func() { c.deliver(o, c.offers, then) })
	}
}

func isHeard(sender *offer, offers []offer) bool {
	for i := range offers {
		if offers[i].hears(sender) {
			return true
		}
	}
	return false
}

// take adds one move to the step. It leaves the cursor as it was.
func (c *Cursor) take(o *offer, then func()) {
	if c.moving[o.automaton] != 0 || c.defers(o) || !c.interleaved && c.clashes(o) || !c.running() {
		return
	}
	before := c.save()
	if c.constrainAll(o.guard) {
		c.moves = append(c.moves, move{offer: o})
		c.moving[o.automaton] = len(c.moves)
		then()
		c.moves, c.moving[o.automaton] = c.moves[:len(c.moves)-1], 0
	}
	c.restore(before)
}

// deliver adds one receiver, or on a multicast channel one or more.
func (c *Cursor) deliver(sender *offer, offers []offer, then func()) {
	for i := range offers {
		if !offers[i].hears(sender) {
			continue
		}
		c.take(&offers[i], func() {
			if c.Net.Channels[sender.channel].Kind != model.Multicast {
				then()
				return
			}
			c.try(then)
			c.deliver(sender, offers[i+1:], then)
		})
	}
}

// broadcast adds each automaton as a receiver, or else keeps to where none of its guards holds.
func (c *Cursor) broadcast(sender *offer, offers []offer, then func()) {
	for len(offers) > 0 && !offers[0].hears(sender) {
		offers = offers[1:]
	}
	if len(offers) == 0 {
		then()
		return
	}
	end := 1
	for end < len(offers) && offers[end].automaton == offers[0].automaton {
		end++
	}
	rest := func() { c.broadcast(sender, offers[end:], then) }
	guards := make([][]dbm.Constraint, 0, 4)
	for i := range offers[:end] {
		if o := &offers[i]; o.hears(sender) {
			c.take(o, rest)
			guards = append(guards, o.guard)
		}
	}
	c.avoid(guards, now, rest)
}

// isPatient reports whether neither a location nor a channel keeps time from passing.
func (c *Cursor) isPatient() bool {
	return c.urgency() == model.Patient && len(c.urgentSenders()) == 0
}

// urgentSenders lists the automata that are ready to synchronise on an urgent channel.
func (c *Cursor) urgentSenders() (automata []int) {
	if !c.urgent {
		return nil
	}
	// The offers of the state that the edge left are still in use, so these go after them.
	all := c.collectOffers(c.offers, true)
	offers := all[len(c.offers):]
	c.faulted = false // it shows when the state is expanded
	for _, o := range offers {
		channel := &c.Net.Channels[o.channel]
		if o.Sync.Direction == model.Send && channel.Urgent && (channel.Kind == model.Broadcast || isHeard(&o, offers)) {
			automata = append(automata, o.automaton)
		}
	}
	return automata
}

// watch evaluates the watched expressions, for their faults.
func (c *Cursor) watch() {
	for _, e := range c.watched {
		e(c)
	}
}
