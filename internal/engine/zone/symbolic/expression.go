package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// expression is a compiled model.Expr. A fault sets Cursor.faulted.
type expression func(*Cursor) int64

// compile turns an expression into closures. It leaves functions to model.Machine, and all of an
// expression with a loop, since the rounds of its loops are counted together.
func (s *System) compile(e model.Expr) expression {
	if e == nil {
		e = model.True
	}
	loops := false
	model.Walk(e, func(e model.Expr) {
		_, loop := e.(model.While)
		loops = loops || loop
	})
	if loops || s.Plain || model.MayReturn(e) {
		return func(c *Cursor) int64 { return c.evaluate(e) }
	}
	return s.closure(e)
}

func (s *System) closure(e model.Expr) expression {
	switch e := e.(type) {
	case model.Const:
		return func(*Cursor) int64 { return int64(e) }
	case model.Var:
		return func(c *Cursor) int64 { return c.values[e] }
	case model.At:
		return func(c *Cursor) int64 { return number(c.locations[e.Automaton] == e.Location) }
	case model.Not:
		x := s.closure(e.X)
		return func(c *Cursor) int64 { return number(x(c) == 0) }
	case model.Operation:
		return operation(e.Op, s.closure(e.X), s.closure(e.Y))
	case model.Element:
		address := s.address(e)
		return func(c *Cursor) int64 { return c.values[address(c)] }
	case model.Index:
		x := s.closure(e.Value)
		return func(c *Cursor) int64 { return c.within(x(c), e.Low, e.High) - e.Low }
	case model.Assign:
		return s.assignment(e)
	case model.Seq:
		return s.sequence(e)
	case model.SetClock:
		clock, to := int(e.Clock)+1, s.closure(s.Grid.Bound(e.To))
		return func(c *Cursor) int64 {
			c.sets = append(c.sets, clockSet{clock, c.within(to(c), 0, model.MaxNumber)})
			return 0
		}
	}
	return func(c *Cursor) int64 { return c.evaluate(e) }
}

// within returns a value that is in a range. Any other is a fault, and low stands in for it.
func (c *Cursor) within(value, low, high int64) int64 {
	if value < low || value > high {
		c.faulted = true
		return low
	}
	return value
}

func (s *System) address(target model.Expr) expression {
	element, ok := target.(model.Element)
	if !ok {
		return s.closure(model.Const(target.(model.Var)))
	}
	offset := s.closure(element.Offset)
	return func(c *Cursor) int64 { return int64(element.First) + c.within(offset(c), 0, int64(element.Span-1)) }
}

func (s *System) assignment(e model.Assign) expression {
	address, value := s.address(e.Target), s.closure(e.Value)
	return func(c *Cursor) int64 {
		id := address(c)
		result := c.within(value(c), s.Net.Variables[id].Min, s.Net.Variables[id].Max)
		if c.values[id] = result; !s.interleaved {
			c.written = append(c.written, model.VarID(id))
		}
		return result
	}
}

func (s *System) sequence(e model.Seq) expression {
	parts := make([]expression, len(e))
	for i, part := range e {
		parts[i] = s.closure(part)
	}
	return func(c *Cursor) (last int64) {
		for _, part := range parts {
			last = part(c)
		}
		return last
	}
}

func operation(op model.Op, x, y expression) expression {
	switch op {
	case model.And:
		return func(c *Cursor) int64 { return number(x(c) != 0 && y(c) != 0) }
	case model.Or:
		return func(c *Cursor) int64 { return number(x(c) != 0 || y(c) != 0) }
	case model.Equal:
		return func(c *Cursor) int64 { return number(x(c) == y(c)) }
	}
	return func(c *Cursor) int64 {
		value, err := op.Compute(x(c), y(c))
		c.faulted = c.faulted || err != nil
		return value
	}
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
