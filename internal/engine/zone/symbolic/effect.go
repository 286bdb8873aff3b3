package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// effect is what a transition's statements do to the state before a simultaneous step.
type effect struct {
	writes []write
	sets   []clockSet
	faults bool
}

type write struct {
	id    model.VarID
	value int64
}

// effects backs the effects of all the offers.
type effects struct {
	effect
	each []effect
}

func (c *Cursor) findEffects() {
	all := &c.effects
	all.writes, all.sets, all.faults = all.writes[:0], all.sets[:0], false
	all.each = slices.Grow(all.each[:0], len(c.offers))[:len(c.offers)]
	for i := range c.offers {
		o := &c.offers[i]
		if o.effect = &all.each[i]; o.do == nil {
			*o.effect = effect{}
			continue
		}
		before, writes, sets := c.save(), len(all.writes), len(all.sets)
		c.editDiscrete()
		c.written, c.sets = c.written[:0], c.sets[:0]
		o.do(c)
		for _, id := range c.written {
			if c.Net.Variables[id].Role != model.Scratch {
				all.writes = append(all.writes, write{id, c.values[id]})
			}
		}
		for j, set := range c.sets {
			if !slices.ContainsFunc(c.sets[j+1:], func(later clockSet) bool { return later.clock == set.clock }) {
				all.sets = append(all.sets, set)
			}
		}
		*o.effect = effect{all.writes[writes:], all.sets[sets:], c.faulted}
		all.faults, c.faulted = all.faults || c.faulted, false
		c.restore(before)
	}
}

// clashes reports whether no step can hold both an offer and the moves so far. A fault happens
// even in such a step, so where there may be one the question is left to movesAgree.
func (c *Cursor) clashes(o *offer) bool {
	return !c.effects.faults && slices.ContainsFunc(c.moves, func(m move) bool { return !m.effect.agrees(o.effect, true) })
}

func (c *Cursor) movesAgree() bool {
	if !c.effects.faults && c.Net.Edges != model.Unrestricted {
		return true
	}
	for i, m := range c.moves {
		for _, other := range c.moves[:i] {
			if !m.effect.agrees(other.effect, m.edge == other.edge) {
				return false
			}
		}
	}
	return true
}

func (e *effect) agrees(other *effect, sameEdge bool) bool {
	for _, a := range e.writes {
		for _, b := range other.writes {
			if a.id == b.id && (a.value != b.value || !sameEdge) {
				return false
			}
		}
	}
	for _, a := range e.sets {
		for _, b := range other.sets {
			if a.clock == b.clock && a.ticks != b.ticks {
				return false
			}
		}
	}
	return true
}
