package graph

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// urgency returns the highest of the locations.
func (g *Generator) urgency() (highest model.Urgency) {
	for _, a := range g.System.hurried {
		highest = max(highest, g.location(a).urgency)
	}
	return highest
}

// IsPatient reports whether neither a location nor a channel keeps time from passing.
func (g *Generator) IsPatient() bool {
	return g.urgency() == model.Patient && len(g.UrgentSenders()) == 0
}

// UrgentSenders lists the enabled edges that are ready to synchronise on an urgent channel.
func (g *Generator) UrgentSenders() (senders []Enabled) {
	if !g.System.hasUrgentChannels {
		return nil
	}
	// The enabled edges of the state that the step left are still in use, so these go after them.
	urgent := g.appendEnabled(g.enabled, true)[len(g.enabled):]
	g.fault = nil // it shows when the state is expanded
	for i := range urgent {
		e := &urgent[i]
		channel := &g.System.Net.Channels[e.Channel]
		if e.Sync.Direction == model.Send && channel.Urgent && (channel.Kind == model.Broadcast || isHeard(e, urgent)) {
			senders = append(senders, *e)
		}
	}
	return senders
}

// Deadline returns the smallest bound, in ticks, that the invariants put on a clock, or 0 if the
// state is urgent. It returns false if time can pass for ever.
func (g *Generator) Deadline() (ticks int64, bounded bool) {
	if g.System.interleaved && !g.IsPatient() {
		return 0, true
	}
	limits, _ := g.invariants(AsWritten)
	for _, limit := range limits {
		if limit.IsUpper() && (!bounded || limit.Bound.Value() < ticks) {
			ticks, bounded = limit.Bound.Value(), true
		}
	}
	return ticks, bounded
}

// Blocker is something that can keep time from passing: a deadline in the invariant of an
// automaton, or else the urgency of its location or of a channel that it is ready to send on.
type Blocker struct {
	Automaton int
	Deadline  dbm.Constraint // on clock 0 if it is urgent
}

// IsUrgent reports whether b blocks whatever the clocks.
func (b Blocker) IsUrgent() bool { return b.Deadline.I == 0 }

// Blocks returns where b blocks: x <= 5 does where x >= 5. A strict deadline is never reached, so
// it blocks in its last tick: x < 5 does where x > 4.
func (b Blocker) Blocks() dbm.Constraint {
	switch {
	case b.IsUrgent():
		return dbm.Constraint{Bound: dbm.Zero}
	case b.Deadline.Bound.IsStrict():
		return dbm.Constraint{I: b.Deadline.I, Bound: dbm.AtMost(b.Deadline.Bound.Value() - 1)}.Negated()
	}
	return b.Deadline.Strict().Negated()
}

// Blockers lists those of the discrete state, by automaton.
func (g *Generator) Blockers() (all []Blocker) {
	senders := g.UrgentSenders()
	for a := range g.Locations {
		l := g.location(a)
		if l.urgency != model.Patient || slices.ContainsFunc(senders, func(e Enabled) bool { return e.Automaton == a }) {
			all = append(all, Blocker{Automaton: a})
		}
		for i := range l.limits {
			limit := &l.limits[i]
			if limit.op.IsUpper() && limit.minus == 0 && (limit.when == nil || limit.when(g) != 0) {
				all = append(all, Blocker{a, Constraint(limit.clock, 0, limit.op, limit.bound(g))})
			}
		}
	}
	g.fault = nil // it shows when the invariants are applied
	return all
}

// Laziness says which steps count as obliged. Each value allows fewer than the one before.
type Laziness int

// The degrees of laziness.
const (
	Eager    Laziness = iota // every step
	Lazy                     // those in which an automaton that blocks time takes part
	VeryLazy                 // likewise, but a receiver cannot hurry a sender that may take longer
)

// ifObliged keeps, for a lazy generator, to where one of the step's movers blocks time.
func (g *Generator) ifObliged(then func()) {
	if g.Laziness == Eager || len(g.moves) == 0 {
		then()
		return
	}
	blockers := g.Blockers()
	for _, b := range blockers {
		g.Try(func() {
			if g.obliges(b, blockers) && g.Constrain(b.Blocks()) {
				then()
			}
		})
	}
}

// obliges reports whether the step has to be taken once b, one of all the blockers, blocks. A sender
// counts as ready if it stays in its location, or has a deadline there that is no longer than b.
func (g *Generator) obliges(b Blocker, all []Blocker) bool {
	i := g.moving[b.Automaton] - 1
	if i < 0 || g.Laziness != VeryLazy {
		return i >= 0
	}
	// The deadline of a message hurries that message alone, and nothing else does.
	net, arrival := g.System.Net, g.moves[i].Arrival
	if isMessage := !b.IsUrgent() && net.Clocks[b.Deadline.I-1].Hidden; isMessage || arrival != nil {
		return isMessage && arrival != nil && (arrival.Released || int(net.Links[arrival.Link].Slots[arrival.Slot].Clock) == b.Deadline.I-1)
	}
	if g.moves[i].Sync.Direction != model.Receive {
		return true
	}
	for g.moves[i].Sync.Direction == model.Receive {
		i--
	}
	sender := g.moves[i]
	return sender.IsLoop() || !b.IsUrgent() && slices.ContainsFunc(all, func(own Blocker) bool {
		return own.Automaton == sender.Automaton && !own.IsUrgent() && own.Deadline.Bound.Value() <= b.Deadline.Bound.Value()
	})
}
