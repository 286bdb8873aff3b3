package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/dbm"
	"github.com/gotatest/go-tatest/internal/model"
)

// expression is a compiled model.Expr. A fault sets Cursor.faulted.
type expression func(*Cursor) int64

// compile turns the commonest expressions into closures, and leaves the rest to model.Machine.
func (s *System) compile(e model.Expr) expression {
	if e == nil {
		e = model.True
	}
	if fast := s.compileSimple(e); fast != nil && !s.Plain {
		return fast
	}
	return func(c *Cursor) int64 { return c.evaluate(e) }
}

// compileSimple returns nil unless e only reads, compares and connects.
func (s *System) compileSimple(e model.Expr) expression {
	switch e := e.(type) {
	case model.Const:
		return func(*Cursor) int64 { return int64(e) }
	case model.Var:
		return func(c *Cursor) int64 { return c.values[e] }
	case model.At:
		return func(c *Cursor) int64 { return number(c.locations[e.Automaton] == e.Location) }
	case model.Not:
		if x := s.compileSimple(e.X); x != nil {
			return func(c *Cursor) int64 { return number(x(c) == 0) }
		}
	case model.Operation:
		if e.Op < model.Less {
			return nil
		}
		if x, y := s.compileSimple(e.X), s.compileSimple(e.Y); x != nil && y != nil {
			return compileTest(e.Op, x, y)
		}
	}
	return nil
}

func compileTest(op model.Op, x, y expression) expression {
	switch op {
	case model.And:
		return func(c *Cursor) int64 { return number(x(c) != 0 && y(c) != 0) }
	case model.Or:
		return func(c *Cursor) int64 { return number(x(c) != 0 || y(c) != 0) }
	case model.Equal:
		return func(c *Cursor) int64 { return number(x(c) == y(c)) }
	}
	return func(c *Cursor) int64 { return number(op.Accepts(int(min(max(x(c)-y(c), -1), 1)))) }
}

func number(b bool) int64 { return int64(model.Bool(b)) }

func (c *Cursor) evaluate(e model.Expr) int64 {
	c.machine.Locations, c.machine.Values = c.locations, c.values
	value, err := c.machine.Eval(e)
	c.faulted = c.faulted || err != nil
	return value
}

// signalsIn adds the signals that e reads to a list.
func (s *System) signalsIn(list []model.VarID, e model.Expr) []model.VarID {
	if len(s.signals) == 0 {
		return nil
	}
	model.Walk(e, func(e model.Expr) {
		switch e.(type) {
		case model.Var, model.Element:
			first, span := model.Targets(e)
			for _, id := range s.signals {
				if first <= id && id < first+model.VarID(span) && !slices.Contains(list, id) {
					list = append(list, id)
				}
			}
		}
	})
	return list
}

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
