package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

func (c *Cursor) interleave() {
	c.offers = c.collectOffers(c.offers[:0], false)
	if c.watch(); c.reportFault() {
		return
	}
	c.excuseLiveness()
	var rivals []rival
	if c.prioritised {
		rivals = c.rivals()
	}
	c.showGuards(func() {
		c.actions(func() {
			c.ifObliged(func() {
				c.avoid(c.outranking(rivals), now, func() {
					if c.perform() {
						c.arrive()
					}
				})
			})
		})
		c.flipSignals()
		if c.delaysMatter {
			c.delay()
		}
	})
}

// actions chooses an internal move or a synchronisation, whatever its priority.
func (c *Cursor) actions(then func()) {
	committed := c.urgency() == model.Committed
	for i := range c.offers {
		c.act(&c.offers[i], func() {
			if !committed || slices.ContainsFunc(c.moves, func(m move) bool { return c.location(m.automaton).urgency == model.Committed }) {
				then()
			}
		})
	}
}

// perform runs the statements of the moves, and reports whether that was without a fault.
func (c *Cursor) perform() bool {
	c.editDiscrete()
	c.sets = c.sets[:0]
	for _, m := range c.moves {
		if m.do != nil && !c.faulted {
			m.do(c)
		}
	}
	if c.reportFault() {
		return false
	}
	for _, set := range c.sets {
		c.set(set)
	}
	for _, m := range c.moves {
		c.locations[m.automaton] = m.To
	}
	c.markMoves()
	return true
}

func (c *Cursor) flipSignals() {
	if len(c.signals) == 0 || c.urgency() == model.Committed {
		return
	}
	for i, id := range c.signals {
		if c.heldValue(i) != unknown {
			continue
		}
		c.try(func() {
			c.write(int(id), 1-c.values[id])
			c.arrive()
		})
	}
}

// arrive enters the state that a move has made, and lets the testers see it.
func (c *Cursor) arrive() {
	c.classify(c.look)
}

// delay lets some time pass, and the testers see it.
func (c *Cursor) delay() {
	if !c.isPatient() {
		return
	}
	if uppers, ok := c.enter(asWritten); ok {
		c.span(uppers, func() {
			c.earn(c.marks.time)
			c.pause(c.look)
		})
	}
}

// look lets the testers see the state at an Instant, which ends the edge.
func (c *Cursor) look() {
	if uppers, ok := c.enter(asWritten); ok {
		c.read(tester.Instant, func() { c.settle(uppers) })
	}
}

// settle ends an edge. It adds the delays that leave the testers as they are, so that most states
// need one zone and not one for no delay and another for the rest.
func (c *Cursor) settle(uppers []dbm.Constraint) {
	if !c.Plain && c.isPatient() {
		// A limit that the run need not meet would make a loop look Zeno.
		if limits, ok := c.idleLimits(); ok && (len(limits) == 0 || !c.Loops) {
			if !slices.ContainsFunc(limits, func(limit dbm.Constraint) bool { return !c.zone.Implies(limit) }) {
				c.idle(limits, uppers)
				return
			}
			c.try(func() { c.idle(limits, uppers) })
		}
	}
	if c.limit(uppers) {
		c.emit(Arrived)
	}
}

func (c *Cursor) idle(limits, uppers []dbm.Constraint) {
	if c.constrainAll(limits) {
		if c.wait(Wait); c.limit(uppers) && c.constrainAll(limits) {
			c.emit(Arrived)
		}
	}
}

// rival is an action that holds back those of a lower rank wherever it is possible.
type rival struct {
	rank  [2]int
	where []dbm.Constraint
}

func (c *Cursor) rivals() (all []rival) {
	h := c.assistant()
	h.visit = func(Ending) bool { return true } // an action that faults holds nothing back
	h.offers = h.collectOffers(h.offers[:0], false)
	h.actions(func() {
		h.complete(func() { all = append(all, rival{h.rank(), h.precondition()}) })
	})
	c.fail(h.err)
	return all
}

// complete takes the chosen action as far as the invariants of its target.
func (c *Cursor) complete(then func()) {
	if c.perform() {
		c.classify(func() {
			if c.stay(asWritten) {
				then()
			}
		})
	}
}

// rank is the priority of the step's channel, and then the highest among its automata.
func (c *Cursor) rank() [2]int {
	first := c.moves[0]
	rank := [2]int{c.Net.InternalPriority, c.Net.Automata[first.automaton].Priority}
	if first.Sync.Direction == model.Send {
		rank[0] = c.Net.Channels[first.channel].Priority
	}
	for _, m := range c.moves {
		rank[1] = max(rank[1], c.Net.Automata[m.automaton].Priority)
	}
	return rank
}

// outranking lists where the chosen action is held back.
func (c *Cursor) outranking(rivals []rival) (places [][]dbm.Constraint) {
	for _, r := range rivals {
		if own := c.rank(); slices.Compare(r.rank[:], own[:]) > 0 {
			places = append(places, r.where)
		}
	}
	return places
}
