package abstraction

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/lu"
)

// The class of a difference is live where an automaton may come to compare it before it sets either
// clock. A class is worked out when one clock is set, from the value of the other. So that one needs
// LU bounds until then, and no longer. In
//
//	a --(x = 0)--> b --(y = 0)--> c --(x - y <= 1)--> d
//
// the class is live in c alone. The clock x is bounded by 1 in b alone, and y nowhere. The bound is
// on both sides, since a state stands only for those that come to the same class.
//
// The invariant is that a class becomes live only by a move that sets one of its clocks.

// reader is an automaton that compares a difference.
type reader struct {
	automaton int
	live      []bool // for each of its locations
}

func (d *difference) isLive(locations []int) bool {
	for _, r := range d.readers {
		if r.live[locations[r.automaton]] {
			return true
		}
	}
	return d.lasting
}

// findReaders adds an automaton to the readers of the differences that it compares.
func (c *classes) findReaders(automaton int) {
	a := &c.net.Automata[automaton]
	note := func(location int, test model.Comparison) {
		d := c.differenceOf(test)
		if d == nil {
			return
		}
		d.tellApart(test.Op)
		if len(d.readers) == 0 || d.readers[len(d.readers)-1].automaton != automaton {
			d.readers = append(d.readers, reader{automaton, make([]bool, len(a.Locations))})
		}
		d.spread(a, d.readers[len(d.readers)-1].live, location)
	}
	for l, location := range a.Locations {
		for _, limit := range location.Invariant.Limits {
			note(l, limit.Comparison)
		}
	}
	for _, t := range a.Transitions {
		for _, clause := range t.Guard {
			for _, test := range clause.Clocks {
				note(t.From, test)
			}
		}
	}
}

// spread marks a location as live, and all from which both clocks can survive until there.
func (d *difference) spread(a *model.Automaton, live []bool, location int) {
	if live[location] {
		return
	}
	live[location] = true
	for _, t := range a.Transitions {
		if t.To == location && !model.SurelySets(t.Do, d.Clock) && !model.SurelySets(t.Do, d.Minus) {
			d.spread(a, live, t.From)
		}
	}
}

// setter is a transition that may set a clock.
type setter struct {
	*model.Transition
	automaton int
	highest   int64 // of the values, in ticks
}

// setters lists them for each clock.
func (c *classes) setters() [][]setter {
	all := make([][]setter, len(c.net.Clocks))
	for a, automaton := range c.net.Automata {
		for i, t := range automaton.Transitions {
			model.Writes(t.Do, func(model.VarID) {}, func(set model.SetClock) {
				values, _ := c.net.RangeOf(c.grid.Bound(set.To))
				all[set.Clock] = append(all[set.Clock], setter{&automaton.Transitions[i], a, values.Max})
			})
		}
	}
	return all
}

// raiseBounds adds the bounds that the classes need: to a list if they apply in every state, and
// otherwise to the table of each automaton.
func (c *classes) raiseBounds(lasting *lu.List, tables []lu.Table) {
	setters := c.setters()
	for _, d := range c.differences {
		if d.lasting {
			lasting.Raise(lu.Both(d.clock, c.grid.MaxBounds[d.Clock]))
			lasting.Raise(lu.Both(d.minus, c.grid.MaxBounds[d.Minus]))
			continue
		}
		for _, r := range d.readers {
			r.raise(tables[r.automaton], d.Clock, d.Bounds.Max, setters[d.Minus])
			r.raise(tables[r.automaton], d.Minus, -d.Bounds.Min, setters[d.Clock])
		}
	}
}

// raise bounds one clock of a difference wherever the other may be set with the class live afterwards.
// The clock is then compared with at most so many ticks more than the other was set to.
func (r reader) raise(table lu.Table, clock model.ClockID, ticks int64, others []setter) {
	for _, set := range others {
		bound := lu.Both(int(clock)+1, max(ticks+set.highest, dbm.Unread))
		if set.automaton == r.automaton {
			if r.live[set.To] && !model.SurelySets(set.Do, clock) {
				table.Raise(set.From, bound)
			}
			continue
		}
		for location, live := range r.live {
			if live {
				table.Raise(location, bound)
			}
		}
	}
}

// movingClass is the slot of a class, as something that the owners of its clocks share.
type movingClass struct {
	symmetry.Shared
	clock, minus model.ClockID
	orbit        map[[2]model.ClockID]int // the slots of all that it can be renamed to, by their clocks
	image        int                      // the slot that the last permutation takes it to
}

func (c *movingClass) follow(p *symmetry.Permutation) {
	c.image = c.orbit[[2]model.ClockID{p.Clocks[c.clock], p.Clocks[c.minus]}]
}

// movingClasses lists the classes that a group renames. Each has its images among them, since a
// symmetry maps every comparison to one with the same bounds.
func (s *System) movingClasses(g *symmetry.Group) (all []movingClass) {
	owners := make([][]int, len(s.net.Clocks))
	for i, m := range g.Members {
		for _, clock := range m.Clocks {
			owners[clock] = []int{i}
		}
	}
	for _, shared := range g.SharedClocks {
		owners[shared.ID] = shared.Members
	}
	// Differences that are renamed into each other have the same bounds, and the same lowest names.
	firsts := map[model.Difference]int{}
	for _, d := range s.classes.differences {
		members := slices.Concat(owners[d.Clock], owners[d.Minus])
		if len(members) == 0 || !d.lasting && len(d.readers) == 0 {
			continue
		}
		kind := model.Difference{Clock: model.ClockID(s.MergedClock(d.clock)), Minus: model.ClockID(s.MergedClock(d.minus)), Bounds: d.Bounds}
		first, known := firsts[kind]
		c := movingClass{Shared: symmetry.Shared{ID: d.slot, Members: members}, clock: d.Clock, minus: d.Minus}
		if known {
			c.orbit = all[first].orbit
		} else {
			first = len(all)
			firsts[kind] = first
			c.orbit = map[[2]model.ClockID]int{}
		}
		c.Orbit = first
		c.orbit[[2]model.ClockID{d.Clock, d.Minus}] = d.slot
		all = append(all, c)
	}
	return all
}
