package graph

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Expression is a compiled model.Expr, which a generator evaluates in its state. After a fault its
// value means nothing, and the fault waits in the generator until it is reported or taken.
type Expression func(*Generator) int64

// Evaluation is a way to evaluate expressions. Closures are faster than model.Machine, but do not
// say what a fault was.
type Evaluation int

// The ways to evaluate.
const (
	Fast        Evaluation = iota // closures wherever they can be used
	Explained                     // model.Machine for what may fault, so that each fault has its message
	Interpreted                   // model.Machine for everything: the reference for tests
)

var errFault = errors.New("a value leaves its range")

// Expression compiles an expression. A nil one is true.
func (s *System) Expression(e model.Expr) Expression {
	if e == nil {
		e = model.True
	}
	how := s.options.Evaluation
	// The rounds of all the loops in an expression are counted together, so one machine must see them.
	if how == Interpreted || how == Explained && s.mayFault(e) || hasLoop(e) || model.MayReturn(e) {
		return interpreted(e)
	}
	return s.closure(e)
}

func (s *System) optional(e model.Expr) Expression {
	if e == nil {
		return nil
	}
	return s.Expression(e)
}

func (s *System) mayFault(e model.Expr) bool {
	_, mayFault := s.Net.RangeOf(e)
	return mayFault
}

func hasLoop(e model.Expr) bool {
	_, loop := e.(model.While)
	return loop || slices.ContainsFunc(model.Operands(e), hasLoop)
}

func interpreted(e model.Expr) Expression {
	return func(g *Generator) int64 { return g.interpret(e) }
}

func (g *Generator) interpret(e model.Expr) int64 {
	g.machine.Locations, g.machine.Values = g.Locations, g.Values
	value, err := g.machine.Eval(e)
	if err != nil {
		g.fault = err
	}
	return value
}

// Value returns the value of e in the state, and false if that is a fault.
func (g *Generator) Value(e model.Expr) (value int64, ok bool) {
	value = g.interpret(e)
	return value, g.TakeFault() == nil
}

func (s *System) closure(e model.Expr) Expression {
	switch e := e.(type) {
	case model.Const:
		return func(*Generator) int64 { return int64(e) }
	case model.Var:
		return func(g *Generator) int64 { return g.Values[e] }
	case model.At:
		return func(g *Generator) int64 { return number(g.Locations[e.Automaton] == e.Location) }
	case model.Not:
		x := s.closure(e.X)
		return func(g *Generator) int64 { return number(x(g) == 0) }
	case model.Operation:
		if test := testOfVariable(e); test != nil {
			return test
		}
		return operation(e.Op, s.closure(e.X), s.closure(e.Y))
	case model.Cond:
		return conditional(s.closure(e.If), s.closure(e.Then), s.closure(e.Else))
	case model.Element:
		address := s.address(e)
		return func(g *Generator) int64 { return g.Values[address(g)] }
	case model.Index:
		x := s.closure(e.Value)
		return func(g *Generator) int64 { return g.within(x(g), e.Low, e.High) - e.Low }
	case model.Assign:
		return s.assignment(e)
	case model.Seq:
		return s.sequence(e)
	case model.SetClock:
		if s.fits(e.To) {
			return s.clockAssignment(e)
		}
	}
	return interpreted(e)
}

// within returns a value that is in a range. Any other is a fault, and low stands in for it.
func (g *Generator) within(value, low, high int64) int64 {
	if value < low || value > high {
		g.fault = errFault
		return low
	}
	return value
}

func (s *System) address(target model.Expr) Expression {
	element, ok := target.(model.Element)
	if !ok {
		return s.closure(model.Const(target.(model.Var)))
	}
	offset := s.closure(element.Offset)
	return func(g *Generator) int64 { return int64(element.First) + g.within(offset(g), 0, int64(element.Span-1)) }
}

func (s *System) assignment(e model.Assign) Expression {
	address, value := s.address(e.Target), s.closure(e.Value)
	return func(g *Generator) int64 {
		id := address(g)
		result := g.within(value(g), s.Net.Variables[id].Min, s.Net.Variables[id].Max)
		g.Values[id] = result
		if !s.interleaved {
			g.written = append(g.written, model.VarID(id))
		}
		return result
	}
}

func (s *System) clockAssignment(e model.SetClock) Expression {
	clock := int(e.Clock) + 1
	from := int(number(e.Copy)) * (int(e.From) + 1)
	to := s.closure(s.Grid.Bound(e.To))
	return func(g *Generator) int64 {
		ticks := g.within(to(g), 0, model.MaxNumber)
		g.sets = append(g.sets, clockSet{clock, ticks, from})
		return 0
	}
}

func (s *System) sequence(e model.Seq) Expression {
	parts := make([]Expression, len(e))
	for i, part := range e {
		parts[i] = s.closure(part)
	}
	return func(g *Generator) (last int64) {
		for _, part := range parts {
			last = part(g)
		}
		return last
	}
}

func conditional(test, then, otherwise Expression) Expression {
	return func(g *Generator) int64 {
		if test(g) != 0 {
			return then(g)
		}
		return otherwise(g)
	}
}

// testOfVariable compiles `v == 3` or `v != 3`, the commonest tests, and returns nil for all else.
func testOfVariable(e model.Operation) Expression {
	id, isVariable := e.X.(model.Var)
	value, isConstant := e.Y.(model.Const)
	if !isVariable || !isConstant || e.Op != model.Equal && e.Op != model.Unequal {
		return nil
	}
	equal := e.Op == model.Equal
	return func(g *Generator) int64 { return number(g.Values[id] == int64(value) == equal) }
}

func operation(op model.Op, x, y Expression) Expression {
	switch op {
	case model.And:
		return func(g *Generator) int64 { return number(x(g) != 0 && y(g) != 0) }
	case model.Or:
		return func(g *Generator) int64 { return number(x(g) != 0 || y(g) != 0) }
	case model.Equal:
		return func(g *Generator) int64 { return number(x(g) == y(g)) }
	}
	return func(g *Generator) int64 {
		value, err := op.Compute(x(g), y(g))
		if err != nil {
			g.fault = err
		}
		return value
	}
}

func number(b bool) int64 { return int64(model.Bool(b)) }

// AppendSignals adds to a list the signals that e reads and that it lacks.
func (s *System) AppendSignals(list []model.VarID, e model.Expr) []model.VarID {
	if len(s.signals) == 0 {
		return list
	}
	model.Mentions(e, func(id model.VarID) {
		if s.Net.Variables[id].Role == model.Signal && !slices.Contains(list, id) {
			list = append(list, id)
		}
	})
	return list
}
