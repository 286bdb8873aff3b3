package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// comparison is a compiled model.Comparison.
type comparison struct {
	clock      int
	op         model.Op
	bound      expression  // in ticks
	difference *difference // nil if it reads one clock
}

func (s *System) compileComparison(c model.Comparison) comparison {
	compiled := comparison{clock: int(c.Clock) + 1, op: c.Op, bound: s.compile(s.Grid.Bound(c.Bound))}
	if c.Minus != model.NoClock {
		bounds, _ := s.Net.RangeOf(s.Grid.Bound(c.Bound))
		compiled.difference = &s.differences[slices.Index(s.Grid.Differences, model.Difference{Clock: c.Clock, Minus: c.Minus, Bounds: bounds})]
	}
	return compiled
}

// resolve adds what a comparison asks of the zone to Cursor.scratch.
// It returns false if the discrete state alone refutes the comparison.
func (c *Cursor) resolve(test *comparison) bool {
	bound := test.bound(c)
	if test.difference != nil {
		return test.difference.compares(c.values, test.op, bound)
	}
	c.scratch = append(c.scratch, constraint(test.clock, test.op, bound))
	return true
}

func constraint(clock int, op model.Op, ticks int64) dbm.Constraint {
	c := dbm.Constraint{I: clock, Bound: dbm.AtMost(ticks)}
	if !op.IsUpper() {
		c = dbm.Constraint{J: clock, Bound: dbm.AtMost(-ticks)}
	}
	if op.IsStrict() {
		return c.Strict()
	}
	return c
}
