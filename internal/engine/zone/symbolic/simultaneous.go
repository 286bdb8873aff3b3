package symbolic

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

var errMixedState = errors.New("the formula meets a fault at an instant at which some moves are seen and others are not")

// beginSimultaneous makes the edges into the first delay.
func (c *Cursor) beginSimultaneous() {
	if c.stay(asWritten) {
		c.read(tester.Instant, func() { c.leaveInstant(c.pass) })
	}
}

func (c *Cursor) coincide() {
	c.excuseLiveness()
	c.steps(func() {
		c.markMoves()
		c.show(model.LeftClosed, func() {
			c.read(tester.Instant, func() {
				c.show(model.RightClosed, func() {
					if c.stay(c.readingAfter) {
						c.leaveInstant(c.pass)
					}
				})
			})
		})
	})
}

// steps chooses the signals that guards read, any set of actions, and an edge for each move.
func (c *Cursor) steps(then func()) {
	var signals []model.VarID
	for a := range c.locations {
		signals = append(signals, c.location(a).signals...)
	}
	c.choose(signals, func() {
		if c.offers = c.collectOffers(c.offers[:0], false); c.reportFault() {
			return
		}
		c.findEffects()
		c.showGuards(func() {
			c.combine(0, func() { c.ifObliged(func() { c.chooseEdges(0, then) }) })
		})
	})
}

// combine adds any set of the actions that start with the offers from this one on.
func (c *Cursor) combine(from int, then func()) {
	c.try(then)
	if c.Narrow && len(c.moves) > 0 {
		return
	}
	for i := from; i < len(c.offers); i++ {
		o := &c.offers[i]
		taken := func(m move) bool { return m.Sync.Direction == model.Send && m.channel == o.channel }
		if o.Sync.Direction != model.Send || !slices.ContainsFunc(c.moves, taken) {
			c.act(o, func() { c.combine(i+1, then) })
		}
	}
}

// chooseEdges gives an edge to the moves from this one on, and then leaves the old state.
func (c *Cursor) chooseEdges(from int, then func()) {
	for i := from; i < len(c.moves); i++ {
		first, last := c.edgesOf(c.moves[i].offer)
		if c.moves[i].edge = first; first != last && c.running() {
			before := c.save()
			c.chooseEdges(i+1, then)
			c.restore(before)
			c.moves[i].edge = last
		}
	}
	if !c.stay(c.readingBefore) {
		return
	}
	c.faulted = slices.ContainsFunc(c.moves, func(m move) bool { return m.effect.faults })
	if !c.reportFault() && c.movesAgree() {
		then()
	}
}

// readingBefore and readingAfter read the invariant of a state that is not seen at the instant weakly.
func (c *Cursor) readingBefore(automaton int) reading {
	if i := c.moving[automaton]; i > 0 && c.moves[i-1].edge == model.LeftClosed || i == 0 && c.lenient {
		return weakly
	}
	return strictly
}

func (c *Cursor) readingAfter(automaton int) reading {
	switch i := c.moving[automaton]; {
	case i == 0:
		return pick(c.lenient, weakly, onwards)
	case c.moves[i-1].edge == model.RightClosed:
		return weakly
	}
	return strictly
}

// show applies the moves that have this edge.
func (c *Cursor) show(edge model.Edge, then func()) {
	for _, m := range c.moves {
		if m.edge != edge {
			continue
		}
		c.editDiscrete()
		c.locations[m.automaton] = m.To
		for _, w := range m.effect.writes {
			c.values[w.id] = w.value
		}
		for _, set := range m.effect.sets {
			c.set(set)
		}
	}
	c.classify(then)
}

// leaveInstant puts the signals' values aside, so that they can be chosen afresh.
func (c *Cursor) leaveInstant(then func()) {
	for i, id := range c.signals {
		c.write(c.seenSignals+i, c.values[id])
		c.write(int(id), c.heldValue(i))
	}
	c.pastInstant = true
	then()
	c.pastInstant = false
}

// pass looks at the state that a step has entered, and lets time pass in it.
func (c *Cursor) pass() {
	if c.inspect(); c.doubtful() && !c.done {
		c.fail(errMixedState)
	}
	if c.Stop != Never {
		c.try(c.stop)
	}
	c.try(func() { c.mayHaltAtOnce(func() { c.pause(c.beginDelay) }) })
	c.pause(c.beginDelay)
}

func (c *Cursor) beginDelay() {
	if uppers, ok := c.enter(allWeakly); ok {
		c.span(uppers, func() { c.emit(Arrived) })
	}
}

// inspect reports the faults of the guards and the watched expressions, under any signals.
func (c *Cursor) inspect() {
	for a := range c.locations {
		if l := c.location(a); l.risky {
			c.choose(l.signals, func() {
				for i := range l.transitions {
					c.appendOffers(make([]offer, 0, 2), a, &l.transitions[i])
				}
				c.reportFault()
			})
		}
	}
	if len(c.watched) > 0 {
		c.choose(c.signals, func() {
			c.watch()
			c.reportFault()
		})
	}
}

func (c *Cursor) stop() {
	if c.Stop == AtTarget {
		c.satisfy(c.target, now, func() {
			if c.stay(asWritten) {
				c.emit(Stopped)
			}
		})
		return
	}
	uppers, ok := c.enter(asWritten)
	for _, upper := range uppers {
		if end := upper.Strict().Negated(); ok && c.zone.Allows(end) {
			c.try(func() {
				if c.limit(uppers) && c.constrain(end) {
					c.ifJammedTarget(func() { c.emit(Stopped) })
				}
			})
		}
	}
}

// span lets the testers read a delay that is not empty, and that ends within some upper bounds.
func (c *Cursor) span(uppers []dbm.Constraint, then func()) {
	first := len(c.deferred)
	c.read(tester.Span, func() {
		if c.wait(pick(c.lenient, Wait, Advance)); c.limit(uppers) && c.constrainAll(c.deferred[first:]) {
			then()
		}
	})
}
