package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/lint"
)

// formula elaborates anything that is true or false: a property, a guard, an invariant, or a
// condition inside a value. The result keeps comparisons of clocks apart from all else, since
// engines treat those in their own way.
func (e env) formula(x *ast.Expr) *mitl.Formula {
	x = x.Unparen()
	e.spend(e.conditionCost(x), x.Pos)
	switch {
	case x.Kind == ast.Logic:
		return e.logic(x)
	case x.Kind == ast.Quantifier:
		e.warnOfExists(x)
		var parts []*mitl.Formula
		e.each(x.Bound, func(inner env) { parts = append(parts, inner.formula(x.Args[0])) })
		return e.connect(x.Logic, x.Pos, parts...)
	case x.IsComparison():
		return e.comparison(x)
	case x.Kind == ast.Choice && !e.discrete:
		return e.conditional(x)
	case x.Kind == ast.Deadlock && e.inFormula, x.Kind == ast.Ident && x.Name == "deadlock" && e.deadlock:
		return &mitl.Formula{Op: mitl.Deadlock, Pos: x.Pos}
	}
	s := e.inValue().side(x)
	if !s.isBool && (e.typed || s.hasClocks() || s.kind != ast.Whole) {
		source.Fail(x.Pos, "%s is a number, but a Boolean is needed here; write true or false, or a comparison such as %[1]s > 0", x.Quote())
	}
	return e.atom(s.truth(), x)
}

// warnOfExists warns once, however many copies the quantifiers around x make of it.
func (e env) warnOfExists(x *ast.Expr) {
	if !e.inFormula || !e.checked || slices.ContainsFunc(e.warnings, func(w *source.Error) bool { return w.Pos == x.Pos }) {
		return
	}
	if warning := lint.Exists(x); warning != nil {
		e.warnings = append(e.warnings, warning)
	}
}

func (e env) conditionCost(x *ast.Expr) int {
	switch {
	case e.discrete:
		return int(model.Bool(x.IsCondition())) // It is an operator like any other.
	case e.inFormula:
		return e.costs.formula
	}
	return e.costs.condition
}

func (e env) atom(condition model.Expr, x *ast.Expr) *mitl.Formula {
	f := &mitl.Formula{Op: mitl.State, Expr: condition, Pos: x.Pos}
	if e.inFormula {
		f.Text = e.quote(x, e.costs.quoteBytes)
	}
	return f
}

func (e env) logic(x *ast.Expr) *mitl.Formula {
	if x.Logic.IsTemporal() && !e.inFormula {
		source.Fail(x.Pos, "a temporal operator can be used only in a property or an assumption")
	}
	interval := e.interval(x.Interval)
	args := make([]*mitl.Formula, len(x.Args))
	args[0] = e.firstOperand(x)
	if e.prunes && x.Logic != mitl.Not {
		if f := e.shortCut(x, args[0]); f != nil {
			return f
		}
	}
	shield := exposed
	for i := 1; i < len(args); i++ {
		shield = max(shield, e.protectionBy(args[i-1], x.Logic))
		args[i] = e.shielded(shield, x.Args[i])
	}
	if x.Logic.IsTemporal() {
		return &mitl.Formula{Op: x.Logic, Interval: interval, Args: args, Pos: x.Pos}
	}
	return e.connect(x.Logic, x.Pos, args...)
}

// firstOperand spares a number that is about to be negated its conversion to 0 or 1.
func (e env) firstOperand(x *ast.Expr) *mitl.Formula {
	first := x.Args[0]
	if e.discrete && (x.Is(mitl.Not) || x.Is(mitl.Implies)) && !first.IsCondition() {
		return e.atom(e.test(first), first)
	}
	return e.formula(first)
}

// shortCut returns what a connective of two operands comes to if its first is a constant that
// settles it, and otherwise nil.
func (e env) shortCut(x *ast.Expr, first *mitl.Formula) *mitl.Formula {
	switch {
	case x.Is(mitl.And) && isConstant(first, false), x.Is(mitl.Or) && isConstant(first, true):
		return first
	case x.Is(mitl.Implies) && isConstant(first, false):
		return mitl.Constant(true)
	case x.Is(mitl.Implies) && isConstant(first, true):
		return e.formula(x.Args[1])
	}
	return nil
}

func isConstant(f *mitl.Formula, value bool) bool {
	return f.Op == mitl.State && f.Expr == model.Expr(model.Bool(value))
}

// connect applies a connective that is written at pos. A dialect that prunes leaves out the
// constants that make no difference, and the result is then placed at what remains.
func (e env) connect(op mitl.Op, pos source.Pos, args ...*mitl.Formula) *mitl.Formula {
	joins := op == mitl.And || op == mitl.Or
	if e.prunes && joins && !e.discrete {
		args = slices.DeleteFunc(args, func(f *mitl.Formula) bool { return isConstant(f, op == mitl.And) })
	}
	switch {
	case len(args) == 0:
		f := mitl.Constant(op == mitl.And)
		if !e.prunes {
			f.Pos = pos
		}
		return f
	case len(args) == 1 && joins:
		return args[0]
	}
	f := &mitl.Formula{Op: op, Args: args, Pos: pos}
	if !e.prunes {
		return f
	}
	f.Pos = args[0].Pos
	if !e.inFormula && !slices.ContainsFunc(args, func(arg *mitl.Formula) bool { return arg.Op != mitl.State }) {
		f.Expr, _ = f.Discrete() // as one atom, so that the next connective can see whether it is constant
		f.Op = mitl.State
		f.Args = nil
	}
	return f
}

// conditional elaborates `test ? a : b` where any of the three may compare clocks.
func (e env) conditional(x *ast.Expr) *mitl.Formula {
	test := e.formula(x.Args[0])
	switch {
	case isConstant(test, true):
		return e.formula(x.Args[1])
	case isConstant(test, false):
		return e.formula(x.Args[2])
	}
	then, otherwise := e.conditionally().formula(x.Args[1]), e.conditionally().formula(x.Args[2])
	if test.Op == mitl.State && then.Op == mitl.State && otherwise.Op == mitl.State {
		return e.atom(model.Cond{If: test.Expr, Then: then.Expr, Else: otherwise.Expr}, x)
	}
	opposite := e.connect(mitl.Not, x.Pos, e.formula(x.Args[0])) // elaborated again, so that the copy is paid for
	return e.cases(x.Pos, []*mitl.Formula{test, opposite}, []*mitl.Formula{then, otherwise})
}

// cases is the result whose condition holds. Exactly one of the conditions does.
func (e env) cases(pos source.Pos, conditions, results []*mitl.Formula) *mitl.Formula {
	inner, outer := mitl.And, mitl.Or
	if e.inInvariant { // which can have no alternatives
		inner, outer = mitl.Implies, mitl.And
	}
	parts := make([]*mitl.Formula, len(results))
	for i := range parts {
		parts[i] = e.connect(inner, pos, conditions[i], results[i])
	}
	return e.connect(outer, pos, parts...)
}

func (e env) comparison(x *ast.Expr) *mitl.Formula {
	if clock, speed := x.Rate(); clock != nil && e.inInvariant {
		return e.rate(clock, speed)
	}
	if x.Args[0].Unparen().Kind == ast.Count || x.Args[1].Unparen().Kind == ast.Count {
		return e.compareCount(x)
	}
	var left side
	if first := x.Args[0]; x.Op >= model.Equal && !isSum(first) {
		meaning := e.operand(first)
		if other := x.Args[1]; isAggregate(meaning) && (!e.checked || other.Kind == ast.List || e.isReference(other)) {
			return e.atom(e.compareAggregates(meaning.(storage), x), x)
		}
		if result, ok := e.compareEndpoint(meaning, x); ok {
			return e.atom(result, x)
		}
		left = e.sideOf(meaning, first)
	} else {
		left = e.side(first)
	}
	right := e.side(x.Args[1])
	expectSameEnum(left.enum, right.enum, x)
	e.expectInEnum(left.enum, right.value, x.Args[1], x)
	e.expectInEnum(right.enum, left.value, x.Args[0], x)
	switch {
	case e.typed && left.isBool != right.isBool:
		source.Fail(x.Pos, "%s compares a Boolean with a number; a Boolean is true or false", x.Quote())
	case e.typed && left.isBool && x.Op < model.Equal:
		source.Fail(x.Pos, "%s orders Booleans; they can be compared only with == and !=", x.Quote())
	case left.hasClocks() || right.hasClocks():
		return e.compareClocks(left, right, x)
	}
	f := e.atom(e.arithmetic(x.Op, left.value, right.value, x).expr, x)
	for _, operand := range x.Args {
		if tally := operand.Unparen(); tally.Kind == ast.Tally && e.inFormula {
			e.each(tally.Bound, func(inner env) { f.Tallied = append(f.Tallied, inner.formula(tally.Args[0])) })
		}
	}
	return f
}

// expectInEnum refuses to compare an enum with a constant that is none of its values. It lets pass
// what a loop, a quantifier or an argument may have made constant, and the end of a loop, as in c < 3.
func (e env) expectInEnum(n *enum, v value, operand, x *ast.Expr) {
	number, known := v.expr.(model.Const)
	if n == nil || !known || v.isBool || v.kind != ast.Whole {
		return
	}
	allowed := model.Range{Max: int64(len(n.values)) - int64(model.Bool(x.Op >= model.Equal))}
	fixed := true
	operand.Walk(func(part *ast.Expr) {
		_, isBound := e.scope.boundValue(part.Name)
		fixed = fixed && (part.Kind != ast.Ident || !isBound && e.frame == nil)
	})
	if fixed && !contains(allowed, int64(number)) {
		source.Fail(x.Pos, "%s compares a value of %s with %d, which is none; use one of %s", x.Quote(), n.name, number, n.listed())
	}
}

func (e env) compareAggregates(left storage, x *ast.Expr) model.Expr {
	leftSetup, left := e.reusable(left)
	rightSetup, right := e.contents(left.typ, x.Args[1])
	pairs := e.cellsOf(left, left.typ, x)
	for i := range pairs {
		pairs[i] = model.Apply(model.Equal, pairs[i], right[i])
	}
	same := model.All(pairs...)
	if x.Op == model.Unequal {
		same = model.Negate(same)
	}
	return seq(leftSetup, rightSetup, same)
}
