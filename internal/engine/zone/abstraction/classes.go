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
// That is two classes for each tick of the range, which suits a coarse grid only. If the comparisons
// are all <= or >, then nothing tells 0 from 1, and 1 stands for both.
//
// A class is kept only where it is live (see differences.go). Elsewhere it has a fixed value.

// classes implements graph.Differences.
type classes struct {
	net         *model.Network
	grid        model.Grid
	differences []difference
}

type difference struct {
	model.Difference
	clock, minus int // of a zone
	slot         int
	// The lowest and the highest class, each of which stands for all beyond it too.
	first, last int64

	lasting bool // its class is live in every state
	readers []reader
}

// Reading says who compares clocks besides the network, and how finely.
type Reading struct {
	// Observed is the comparisons that may be made in any state.
	Observed []model.Comparison
	// Regions keeps every class in every state, as a loop must that is to return to its clock region.
	Regions bool
}

// NewClasses returns what keeps the differences of a grid in the discrete state, or nil if it has none.
// The slots and the meaning of their values depend on the grid alone.
func NewClasses(net *model.Network, grid model.Grid, reading Reading) graph.Differences {
	if len(grid.Differences) == 0 {
		return nil
	}
	c := &classes{net: net, grid: grid}
	for i, d := range grid.Differences {
		next := difference{Difference: d, clock: int(d.Clock) + 1, minus: int(d.Minus) + 1, slot: len(net.Variables) + i}
		next.first = next.highest() // until a comparison is found
		if reading.Regions {
			next.first, next.last = 0, next.highest()
			next.lasting = true
		}
		c.differences = append(c.differences, next)
	}
	for _, test := range reading.Observed {
		if d := c.differenceOf(test); d != nil {
			d.tellApart(test.Op)
			d.lasting = true
		}
	}
	for a := range net.Automata {
		c.findReaders(a)
	}
	return c
}

// differenceOf returns what a comparison reads, or nil if that is a single clock.
func (c *classes) differenceOf(test model.Comparison) *difference {
	if test.Minus == model.NoClock {
		return nil
	}
	bounds, _ := c.net.RangeOf(c.grid.Bound(test.Bound))
	return &c.differences[slices.Index(c.grid.Differences, model.Difference{Clock: test.Clock, Minus: test.Minus, Bounds: bounds})]
}

func (d *difference) highest() int64 { return 2*(d.Bounds.Max-d.Bounds.Min) + 2 }

// tellApart adds the classes that a comparison needs.
func (d *difference) tellApart(op model.Op) {
	first, last := int64(0), d.highest()-1
	if op == model.AtMost || op == model.Greater {
		first++
		last++
	}
	d.first = min(d.first, first)
	d.last = max(d.last, last)
}

func (c *classes) Classes() (highest []int64) {
	for _, d := range c.differences {
		highest = append(highest, d.highest())
	}
	return highest
}

func (c *classes) Decider(test model.Comparison) func(values []int64, ticks int64) bool {
	d := c.differenceOf(test)
	return func(values []int64, ticks int64) bool {
		return test.Op.Accepts(cmp.Compare(values[d.slot], 2*(ticks-d.Bounds.Min)+1))
	}
}

func (c *classes) Forget(s *symbolic.State, clock int) {
	for i := range c.differences {
		if d := &c.differences[i]; d.clock == clock || d.minus == clock {
			s.Write(d.slot, symbolic.Unknown)
		}
	}
}

func (c *classes) Undecided(s *symbolic.State) (int, model.Range, bool) {
	for i := range c.differences {
		switch d := &c.differences[i]; {
		case !d.isLive(s.Locations):
			s.Write(d.slot, d.first)
		case s.Values[d.slot] == symbolic.Unknown:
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
	if class > d.first && !s.Constrain(d.upTo(class-1).Negated()) {
		return false
	}
	s.Write(d.slot, class)
	return true
}

// upTo says that the difference is in this class or a lower one. Bounds count in the same half steps as classes.
func (d *difference) upTo(class int64) dbm.Constraint {
	return dbm.Constraint{I: d.clock, J: d.minus, Bound: dbm.Below(d.Bounds.Min) + dbm.Bound(class)}
}

// classOf returns the highest class that an upper bound on the difference allows.
func (d *difference) classOf(b dbm.Bound) int64 {
	return min(max(int64(b-dbm.Below(d.Bounds.Min)), d.first), d.last)
}
