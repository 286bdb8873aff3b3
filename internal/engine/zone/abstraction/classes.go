package abstraction

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Extrapolation forgets how far a clock is beyond its LU bounds, and with that the difference of
// two such clocks, which a guard like x - y < 3 still needs. But no delay changes a difference. So
// its class is kept in a slot, and the zone is split by class only when one of the two clocks is set.
//
// If x - y is compared with bounds from 3 to 4, there are five classes:
//
//	0: below 3    1: at 3    2: between 3 and 4    3: at 4    4: above 4
//
// That is two classes for each tick of the range, which suits a coarse grid only.

// classes implements graph.Differences.
type classes struct {
	net         *model.Network
	grid        model.Grid
	differences []difference
}

type difference struct {
	clock, minus int   // of a zone
	low          int64 // the smallest bound
	last         int64 // the class above the largest
	slot         int
}

// NewClasses returns what keeps the differences of a grid in the discrete state, or nil if it has none.
func NewClasses(net *model.Network, grid model.Grid) graph.Differences {
	if len(grid.Differences) == 0 {
		return nil
	}
	c := &classes{net: net, grid: grid}
	for i, d := range grid.Differences {
		c.differences = append(c.differences, difference{
			clock: int(d.Clock) + 1, minus: int(d.Minus) + 1,
			low: d.Bounds.Min, last: 2*(d.Bounds.Max-d.Bounds.Min) + 2,
			slot: len(net.Variables) + i,
		})
	}
	return c
}

func (c *classes) Classes() (highest []int64) {
	for _, d := range c.differences {
		highest = append(highest, d.last)
	}
	return highest
}

func (c *classes) Decider(test model.Comparison) func(values []int64, ticks int64) bool {
	bounds, _ := c.net.RangeOf(c.grid.Bound(test.Bound))
	d := c.differences[slices.Index(c.grid.Differences, model.Difference{Clock: test.Clock, Minus: test.Minus, Bounds: bounds})]
	return func(values []int64, ticks int64) bool {
		return test.Op.Accepts(cmp.Compare(values[d.slot], 2*(ticks-d.low)+1))
	}
}

func (c *classes) Forget(s *symbolic.State, clock int) {
	for _, d := range c.differences {
		if d.clock == clock || d.minus == clock {
			s.Write(d.slot, symbolic.Unknown)
		}
	}
}

func (c *classes) Undecided(s *symbolic.State) (int, model.Range, bool) {
	for i := range c.differences {
		if d := &c.differences[i]; s.Values[d.slot] == symbolic.Unknown {
			// The opposite entry bounds the difference from below. Negated, it lies just under the lowest class.
			lowest := 2 - s.Zone.At(d.minus, d.clock)
			return i, model.Range{Min: d.classOf(lowest), Max: d.classOf(s.Zone.At(d.clock, d.minus))}, true
		}
	}
	return 0, model.Range{}, false
}

func (c *classes) Assume(s *symbolic.State, difference int, class int64) bool {
	d := &c.differences[difference]
	if class < d.last && !s.Constrain(d.upTo(class)) {
		return false
	}
	if class > 0 && !s.Constrain(d.upTo(class-1).Negated()) {
		return false
	}
	s.Write(d.slot, class)
	return true
}

// upTo says that the difference is in this class or a lower one. Bounds count in the same half steps as classes.
func (d *difference) upTo(class int64) dbm.Constraint {
	return dbm.Constraint{I: d.clock, J: d.minus, Bound: dbm.Below(d.low) + dbm.Bound(class)}
}

// classOf returns the highest class that an upper bound on the difference allows.
func (d *difference) classOf(b dbm.Bound) int64 {
	return min(max(int64(b-dbm.Below(d.low)), 0), d.last)
}
