package zone_test

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// The region graph of a small interleaved network is an oracle that shares nothing with the zones.
// It is built through the replay, on one concrete state for each region. The network may have two
// clocks, whole bounds below largest, no signals and no differences.

const largest = 6

type region struct {
	replay.State
	moves []*region
	later *region // the next in time; itself if time can pass for ever, and nil if it cannot leave
}

// typical returns the state that stands for a region: its fractions are thirds, in the same order.
func typical(s replay.State) replay.State {
	old := s.Clocks
	fraction := func(c exact.Number) exact.Number { return c.Sub(c.Floor()) }
	above := func(c exact.Number) bool { return c.Cmp(exact.Int(largest)) > 0 }
	s.Clocks = slices.Clone(old)
	for i, c := range old {
		other := old[len(old)-1-i]
		switch {
		case above(c):
			s.Clocks[i] = exact.Int(largest + 1)
		case c.IsInt():
		case !above(other) && !other.IsInt() && fraction(other).Cmp(fraction(c)) < 0:
			s.Clocks[i] = c.Floor().Add(exact.Ratio(2, 3))
		default:
			s.Clocks[i] = c.Floor().Add(exact.Ratio(1, 3))
		}
	}
	return s
}

// regions returns the reachable regions, the initial one first, or nil if there are too many.
func regions(net *model.Network) (all []*region) {
	known := map[string]*region{}
	add := func(s replay.State) *region {
		s = typical(s)
		key := fmt.Sprint(s.Locations, s.Values, s.Clocks)
		if known[key] == nil {
			known[key] = &region{State: s}
			all = append(all, known[key])
		}
		return known[key]
	}
	add(replay.Initial(net))
	for i := 0; i < len(all); i++ {
		if len(all) > 400 {
			return nil
		}
		r := all[i]
		enabled, _ := r.Enabled()
		for moves := range r.Actions(enabled) {
			if _, entered, err := r.Take(model.Step{Moves: moves}); err == nil {
				r.moves = append(r.moves, add(entered))
			}
		}
		for sixths := int64(1); sixths <= 6 && (r.later == nil || r.later == r); sixths++ {
			later, err := r.Wait(exact.Ratio(sixths, 6))
			if r.later = nil; err != nil {
				break
			}
			r.later = add(later)
		}
	}
	return all
}

func (r *region) isDeadlocked() bool {
	return len(r.moves) == 0 && (r.later == nil || r.later == r || r.later.isDeadlocked())
}

func (r *region) meets(f *mitl.Formula) bool {
	switch f.Op {
	case mitl.Deadlock:
		return r.isDeadlocked()
	case mitl.Not:
		return !r.meets(f.Args[0])
	case mitl.And:
		return !slices.ContainsFunc(f.Args, func(f *mitl.Formula) bool { return !r.meets(f) })
	case mitl.Or:
		return slices.ContainsFunc(f.Args, r.meets)
	}
	return holdsIn(r.State, f)
}

// confined returns the regions from which some maximal path stays within a formula.
func confined(all []*region, f *mitl.Formula) map[*region]bool {
	set := map[*region]bool{}
	for _, r := range all {
		set[r] = r.meets(f)
	}
	for changed := true; changed; {
		changed = false
		for _, r := range all {
			goesOn := set[r.later] || slices.ContainsFunc(r.moves, func(next *region) bool { return set[next] })
			if set[r] && !goesOn && (r.later != nil || len(r.moves) > 0) {
				set[r], changed = false, true
			}
		}
	}
	return set
}

// extreme returns the supremum or the infimum of a clock where a formula holds, as Ask writes it.
// It returns nothing if that is above largest.
func extreme(all []*region, f *mitl.Formula, clock model.ClockID, highest bool) string {
	var values []exact.Number
	for _, r := range all {
		if r.meets(f) {
			values = append(values, r.Clocks[clock])
		}
	}
	if len(values) == 0 {
		return "none"
	}
	slices.SortFunc(values, exact.Number.Cmp)
	value, op := values[0], ">"
	if highest {
		value, op = values[len(values)-1], "<"
	}
	switch {
	case value.Cmp(exact.Int(largest)) > 0:
		return ""
	case value.IsInt():
		return fmt.Sprint(op, "= ", value)
	case highest:
		value = value.Add(exact.Int(1))
	}
	return fmt.Sprint(op, " ", value.Floor())
}
