package elab

import (
	"cmp"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// side is one side of a comparison: a number, plus at most one clock, minus at most one clock.
//
// Engines can compare only a clock, or the difference of two, with a bound. So a comparison is
// rearranged like an equation: 2 + y > x becomes x - y < 2.
type side struct {
	value
	plus, minus *storage
}

func (s side) hasClocks() bool { return s.plus != nil || s.minus != nil }

// isSum reports whether a clock can be an operand of x.
func isSum(x *ast.Expr) bool {
	return x.Kind == ast.Paren || x.Kind == ast.Negative || x.Kind == ast.Binary && (x.Op == model.Add || x.Op == model.Sub)
}

func (e env) side(x *ast.Expr) side {
	if e.discrete || !isSum(x) {
		return e.sideOf(e.operand(x), x)
	}
	e.spend(e.costs.wrapper, x.Pos)
	switch x.Kind {
	case ast.Paren:
		return e.side(x.Args[0])
	case ast.Negative:
		return e.combine(model.Sub, side{value: literal(0)}, e.summand(x.Args[0]), x)
	}
	return e.combine(x.Op, e.summand(x.Args[0]), e.summand(x.Args[1]), x)
}

func (e env) summand(x *ast.Expr) side {
	s := e.side(x)
	s.value = e.numeric(s.value, x)
	return s
}

func (e env) sideOf(meaning entity, x *ast.Expr) side {
	if e.discrete || !isKind(sample(meaning), ast.Clock) {
		return side{value: e.valueOf(meaning, x)}
	}
	clock := e.clock(meaning, x)
	return side{value: literal(0), plus: &clock}
}

// clock returns the clock that x stands for, unless a run picks its automaton.
func (e env) clock(meaning entity, x *ast.Expr) storage {
	if s, ok := meaning.(selection); ok {
		source.Throw(s.outside)
	}
	clock, ok := meaning.(storage)
	if !ok {
		source.Fail(x.Pos, `%s is a clock, and needs a constant index; use a quantifier or a "for"`, x.Quote())
	}
	return clock
}

// combine adds or subtracts two sides.
func (e env) combine(op model.Op, a, b side, x *ast.Expr) side {
	if op == model.Sub {
		b.plus, b.minus = b.minus, b.plus
	}
	if a.plus != nil && b.plus != nil || a.minus != nil && b.minus != nil {
		source.Throw(e.words.sumOfClocks(x))
	}
	result := side{plus: cmp.Or(a.plus, b.plus), minus: cmp.Or(a.minus, b.minus)}
	switch {
	case b.isZero() && a.kind == ast.Whole && b.kind == ast.Whole:
		result.value = a.value
	case a.isZero() && a.kind <= b.kind && op == model.Add && e.units:
		result.value = b.value
	default:
		result.value = e.arithmetic(op, a.value, b.value, x)
	}
	result.truncated = cmp.Or(a.truncated, b.truncated)
	return result
}

// compareClocks spells == and != as two inequalities, which are all that engines know.
func (e env) compareClocks(left, right side, x *ast.Expr) *mitl.Formula {
	both := func(join mitl.Op, first, second model.Op) *mitl.Formula {
		return e.connect(join, x.Pos, e.inequality(left, first, right, x), e.inequality(left, second, right, x))
	}
	switch {
	case x.Op == model.Equal && e.lowerBoundFirst:
		return both(mitl.And, model.AtLeast, model.AtMost)
	case x.Op == model.Equal:
		return both(mitl.And, model.AtMost, model.AtLeast)
	case x.Op == model.Unequal:
		return both(mitl.Or, model.Less, model.Greater)
	}
	return e.inequality(left, x.Op, right, x)
}

// inequality moves the clocks of `left op right` to the left, and all else to the right.
func (e env) inequality(left side, op model.Op, right side, x *ast.Expr) *mitl.Formula {
	shown := x
	if op != x.Op && e.inFormula {
		shown = &ast.Expr{Kind: ast.Binary, Pos: x.Pos, Op: op, Args: x.Args}
	}
	onlySubtracted := left.plus == nil && right.minus == nil
	difference := !left.hasClocks() && right.plus != nil // as in 2 > x - y
	if onlySubtracted || difference {
		left, right = right, left
		op = op.Swapped()
	}
	bound := e.combine(model.Sub, right, left, x)
	if c, known := bound.expr.(model.Const); known && e.largestBound > 0 && int64(max(c, -c)) > e.largestBound {
		source.Fail(x.Pos, "the bound %d does not fit Uppaal's 32 bits; use a coarser unit of time", c)
	}
	test := func(clock, minus model.ClockID) *mitl.Formula {
		e.spend(e.costs.clockBound*size(bound.expr), x.Pos)
		if clock == minus {
			return e.atom(e.arithmetic(op, literal(0), bound.value, x).expr, shown)
		}
		e.refuseDriftingDifference(clock, minus, x)
		comparison := model.Comparison{Clock: clock, Minus: minus, Op: op, Bound: e.time(e.lessStarts(bound.value, clock, minus, x), x)}
		f := e.atom(nil, shown)
		f.Op = mitl.ClockTest
		f.Clock = comparison
		return f
	}
	// The clocks are still on the right, so their signs are the other way round.
	return e.anyClock(bound.minus, x, func(clock model.ClockID) *mitl.Formula {
		return e.anyClock(bound.plus, x, func(minus model.ClockID) *mitl.Formula { return test(clock, minus) })
	})
}

// anyClock applies test to a clock, which may be none, with one case for each value of its index.
func (e env) anyClock(p *storage, x *ast.Expr, test func(model.ClockID) *mitl.Formula) *mitl.Formula {
	switch {
	case p == nil:
		return test(model.NoClock)
	case p.offset == nil:
		return test(model.ClockID(p.id()))
	}
	var conditions, results []*mitl.Formula
	for k := range p.span {
		e.spend(declarationParts+size(p.offset), x.Pos)
		text := fmt.Sprintf("%s is %s", p.name, e.net.Clocks[p.id()+k].Name)
		conditions = append(conditions, mitl.Atom(model.Apply(model.Equal, p.offset, model.Const(k)), text))
		results = append(results, test(model.ClockID(p.id()+k)))
	}
	return e.cases(x.Pos, conditions, results)
}

// setClock yields the new value, for the sake of `x = y = 0`.
func (e env) setClock(clock storage, x *ast.Expr) value {
	right := x.Args[1]
	if e.units {
		return e.setClockToTime(clock, right)
	}
	e.spend(4*clock.span, x.Pos)
	find, clock := e.pin(clock)
	compute, to := e.once(e.whole(right), "the new value of "+clock.name, widestRange)
	set := atOffset(clock, func(k int) model.Expr {
		return e.set(model.ClockID(clock.id()+k), e.time(scalar(to, false), x))
	})
	return scalar(to, false).after(find, compute, set)
}

// setClockToTime is setClock for a dialect whose times have units.
func (e env) setClockToTime(clock storage, right *ast.Expr) value {
	s := e.summand(right)
	if s.hasClocks() {
		source.Fail(right.Pos, "a clock can be set only to a number, and %s reads a clock", right.Quote())
	}
	if _, drifts := e.drifts[model.ClockID(clock.id())]; drifts && !s.isZero() {
		source.Fail(right.Pos, "%s drifts, so it can be set only to 0; shorten the bounds that it is compared with instead", clock.name)
	}
	var to model.Time
	if is[model.Const](s.expr) {
		to.Unit = e.fixedTime(right)
	} else {
		to = e.time(s.value, right)
	}
	e.spend((clock.span-1)*(4+size(s.expr)), right.Pos)
	find, clock := e.pin(clock)
	return scalar(seq(find, atOffset(clock, func(k int) model.Expr {
		return e.set(model.ClockID(clock.id()+k), to)
	})), false)
}
