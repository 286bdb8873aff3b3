package uppaal

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// side is one side of a comparison: some clocks, less some clocks, plus a whole number.
type side struct {
	plus, minus []place
	rest        model.Expr
}

func (s side) combine(op model.Op, other side) side {
	if op == model.Sub {
		other.plus, other.minus = other.minus, other.plus
	}
	rest := s.rest
	if other.rest != model.Expr(model.Const(0)) {
		rest = model.Apply(op, s.rest, other.rest)
	}
	return side{slices.Concat(s.plus, other.plus), slices.Concat(s.minus, other.minus), rest}
}

func (s side) hasClocks() bool { return len(s.plus)+len(s.minus) > 0 }

func (e env) side(x *ast.Expr) side {
	switch {
	case x.Kind == ast.Binary && (x.Op == model.Add || x.Op == model.Sub):
		s := e.side(x.Args[0]).combine(x.Op, e.side(x.Args[1]))
		s.expectFewClocks(x)
		return s
	case x.Kind == ast.Negative:
		return side{rest: model.Const(0)}.combine(model.Sub, e.side(x.Args[0]))
	}
	return e.sideOf(e.operand(x), x)
}

func (e env) sideOf(meaning entity, x *ast.Expr) side {
	if p, ok := meaning.(place); ok && p.typ.kind == ast.Clock {
		return side{plus: []place{p}, rest: model.Const(0)}
	}
	return side{rest: e.value(meaning, x).expr}
}

func (s side) expectFewClocks(x *ast.Expr) {
	if len(s.plus) > 1 || len(s.minus) > 1 {
		ast.Refuse(x.Pos(), "sums of clocks", "compare one clock, or the difference of two, with a whole number")
	}
}

func (e env) comparison(x *ast.Expr) *mitl.Formula {
	var left side
	if first := x.Args[0]; first.Kind == ast.Binary || first.Kind == ast.Negative {
		left = e.side(first)
	} else if meaning := e.operand(first); isWhole(meaning) && x.Op >= model.Equal {
		return e.atom(e.compareWhole(meaning.(place), x).expr, x)
	} else {
		left = e.sideOf(meaning, first)
	}
	right := e.side(x.Args[1])
	if !left.hasClocks() && !right.hasClocks() {
		return e.atom(model.Apply(x.Op, left.rest, right.rest), x)
	}
	switch x.Op {
	case model.Equal:
		return e.connect(mitl.And, e.clockTest(left, model.AtLeast, right, x), e.clockTest(left, model.AtMost, right, x))
	case model.Unequal:
		return e.connect(mitl.Or, e.clockTest(left, model.Less, right, x), e.clockTest(left, model.Greater, right, x))
	}
	return e.clockTest(left, x.Op, right, x)
}

// clockTest moves the clocks to the left of an inequality, and the rest to the right.
func (e env) clockTest(left side, op model.Op, right side, x *ast.Expr) *mitl.Formula {
	text := e.atom(nil, x).Text
	if e.quoting && op != x.Op {
		text = fmt.Sprintf("%s %s %s", e.quote(x.Args[0].Span), op, e.quote(x.Args[1].Span))
	}
	if len(left.plus)+len(right.minus) == 0 || !left.hasClocks() && len(right.plus) > 0 {
		left, right, op = right, left, op.Swapped()
	}
	clocks, bound := left.combine(model.Sub, right), right.combine(model.Sub, left).rest
	clocks.expectFewClocks(x)
	if c, known := bound.(model.Const); known && max(c, -c) > model.Const(widestRange.Max) {
		ast.Fail(x.Pos(), "the bound %d does not fit Uppaal's 32 bits; use a coarser unit of time", c)
	}
	test := func(clock, minus model.ClockID) *mitl.Formula {
		if e.spend(size(bound), x.Pos()); clock == minus {
			return mitl.Atom(model.Apply(op, model.Const(0), bound), text)
		}
		c := model.Comparison{Clock: clock, Minus: minus, Op: op, Bound: timeOf(bound)}
		return &mitl.Formula{Op: mitl.ClockTest, Clock: c, Text: text, Pos: x.Pos()}
	}
	return e.anyClock(clocks.plus[0], x, func(clock model.ClockID) *mitl.Formula {
		if len(clocks.minus) == 0 {
			return test(clock, model.NoClock)
		}
		return e.anyClock(clocks.minus[0], x, func(minus model.ClockID) *mitl.Formula { return test(clock, minus) })
	})
}

// anyClock applies test to a clock, with one case for each value of its index.
func (e env) anyClock(p place, x *ast.Expr, test func(model.ClockID) *mitl.Formula) *mitl.Formula {
	if p.offset == nil {
		return test(model.ClockID(p.id()))
	}
	var conditions, results []*mitl.Formula
	for k := range p.span {
		e.spend(declarationWork+size(p.offset), x.Pos())
		text := fmt.Sprintf("%s is %s", p.name, e.net.Clocks[p.id()+k].Name)
		conditions = append(conditions, mitl.Atom(model.Apply(model.Equal, p.offset, model.Const(k)), text))
		results = append(results, test(model.ClockID(p.id()+k)))
	}
	return e.cases(conditions, results)
}
