package conform

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// exactly is the ceiling of a clock whose every value matters.
const exactly = 2 * maxTicks

func (s *system) noCeilings() dbm.LU {
	unread := slices.Repeat([]int64{dbm.Unread}, s.now+1)
	unread[0], unread[s.now] = 0, exactly
	return dbm.LU{Lower: unread, Upper: slices.Clone(unread)}
}

// findCeilings works out, for each location, the largest bounds that its automaton may compare each
// clock with before it sets that clock.
func (s *system) findCeilings() {
	for _, a := range s.net.Automata {
		ceilings := make([]dbm.LU, len(a.Locations))
		for i, l := range a.Locations {
			ceilings[i] = s.noCeilings()
			for _, limit := range l.Invariant.Limits {
				s.raise(ceilings[i], limit.Comparison)
			}
		}
		for _, t := range a.Transitions {
			for _, clause := range t.Guard {
				for _, c := range clause.Clocks {
					if s.raise(ceilings[t.From], c); t.Sync.Direction == model.Receive {
						s.raise(ceilings[t.From], c.Negated()) // a broadcast passes by where the guard fails
					}
				}
			}
		}
		for inherit(a.Transitions, ceilings) {
		}
		s.ceilings = append(s.ceilings, ceilings)
	}
	// One automaton may set a clock and so change a difference that another reads.
	for c := range s.net.Comparisons {
		for i := 0; c.Minus != model.NoClock && i < len(s.ceilings[0]); i++ {
			for _, clock := range []model.ClockID{c.Clock + 1, c.Minus + 1} {
				s.ceilings[0][i].Lower[clock], s.ceilings[0][i].Upper[clock] = exactly, exactly
			}
		}
	}
}

func (s *system) raise(ceilings dbm.LU, c model.Comparison) {
	side := ceilings.Lower
	if c.Op.IsUpper() {
		side = ceilings.Upper
	}
	times, _ := s.net.RangeOf(c.Bound.Times)
	side[c.Clock+1] = max(side[c.Clock+1], s.ticks(c.Bound.Unit.Mul(exact.Int(times.Max))), 0)
}

// inherit passes ceilings back along each transition, and reports whether any rose.
func inherit(transitions []model.Transition, ceilings []dbm.LU) (rose bool) {
	for _, t := range transitions {
		from, to := ceilings[t.From], ceilings[t.To]
		for c := range from.Lower {
			if (to.Lower[c] > from.Lower[c] || to.Upper[c] > from.Upper[c]) && !surelySets(t.Do, model.ClockID(c-1)) {
				from.Lower[c], from.Upper[c], rose = max(from.Lower[c], to.Lower[c]), max(from.Upper[c], to.Upper[c]), true
			}
		}
	}
	return rose
}

func surelySets(e model.Expr, clock model.ClockID) bool {
	switch e := e.(type) {
	case model.SetClock:
		return e.Clock == clock
	case model.Seq:
		return slices.ContainsFunc(e, func(part model.Expr) bool { return surelySets(part, clock) })
	}
	return false
}

func (s *system) ceilingsAt(locations []int) dbm.LU {
	all := s.noCeilings()
	for a, l := range locations {
		own := s.ceilings[a][l]
		for c := range all.Lower {
			all.Lower[c], all.Upper[c] = max(all.Lower[c], own.Lower[c]), max(all.Upper[c], own.Upper[c])
		}
	}
	return all
}

// covers reports whether, for each point of small, some point of large can do all that it can.
// This is the aLU test of Herbreteau, Srivathsan and Walukiewicz. It leaves the zones exact.
func covers(large, small dbm.Zone, ceilings dbm.LU) bool {
	for x, upper := range slices.Backward(ceilings.Upper) {
		lowest := small.At(0, x)
		if upper == dbm.Unread || lowest < dbm.AtMost(-upper) {
			continue
		}
		for y, lower := range ceilings.Lower {
			if b := large.At(y, x); lower != dbm.Unread && b < small.At(y, x) && b.Plus(dbm.Below(-lower)) < lowest {
				return false
			}
		}
	}
	return true
}
