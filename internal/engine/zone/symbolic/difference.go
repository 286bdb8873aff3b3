package symbolic

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// difference is a difference of two clocks that is compared with bounds from low to high.
// No delay changes it, so its class is kept with the discrete state, and the zones need only the
// comparisons of single clocks that their abstraction is sound for. Class 0 is below low, 1 is at
// low, 2 is between low and low+1, and so on.
type difference struct {
	clock, minus int
	low          int64
	last         int64 // the class above high
	slot         int
}

// unknown is the value of a slot that is yet to be chosen: a class, or a signal.
const unknown = -1

func (s *System) compileDifferences() {
	for _, d := range s.Grid.Differences {
		last := 2*(d.Bounds.Max-d.Bounds.Min) + 2
		slot := s.addSlot(unknown, model.Range{Max: last}, true)
		s.differences = append(s.differences, difference{int(d.Clock) + 1, int(d.Minus) + 1, d.Bounds.Min, last, slot})
	}
}

func (d *difference) compares(values []int64, op model.Op, bound int64) bool {
	return op.Accepts(cmp.Compare(values[d.slot], 2*(bound-d.low)+1))
}

// upTo says that the difference is in this class or a lower one.
func (d *difference) upTo(class int64) dbm.Constraint {
	return dbm.Constraint{I: d.clock, J: d.minus, Bound: dbm.Below(d.low) + dbm.Bound(class)}
}

// classify chooses a class for each difference of which a clock has been set.
func (c *Cursor) classify(then func()) {
	for i := range c.differences {
		if d := &c.differences[i]; c.values[d.slot] == unknown {
			c.split(d, then)
			return
		}
	}
	then()
}

func (c *Cursor) split(d *difference, then func()) {
	classOf := func(b dbm.Bound) int64 { return min(max(int64(b-dbm.Below(d.low)), 0), d.last) }
	first, last := classOf(2-c.zone.At(d.minus, d.clock)), classOf(c.zone.At(d.clock, d.minus))
	for class := first; class <= last && c.running(); class++ {
		before := c.save()
		if (class == d.last || c.constrain(d.upTo(class))) && (class == 0 || c.constrain(d.upTo(class-1).Negated())) {
			c.write(d.slot, class)
			c.classify(then)
		}
		c.restore(before)
	}
}
