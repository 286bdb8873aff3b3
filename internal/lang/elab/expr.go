package elab

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// An expression is elaborated by asking for what its context needs:
//
//	operand   anything: a value, an array, a clock, a process
//	side      a number, to which clocks may be added (clocks.go)
//	value     a Boolean or a number
//	number    a number of any kind
//	whole     a whole number
//	boolean   true or false
//	formula   a condition that may compare clocks (condition.go)
//
// Each of the others ends in operand or in formula, so a new form of expression goes in one of those two.

// operand elaborates any expression.
func (e env) operand(x *ast.Expr) entity {
	switch {
	case e.isReference(x):
		return e.named(x)
	case x.IsCondition():
		e.spend(e.costs.wrapper, x.Pos)
		return scalar(e.boolean(x), true)
	case x.IsAssignment():
		e.spend(e.costs.statement, x.Pos)
		return e.assignment(x)
	}
	e.spend(1, x.Pos)
	switch x.Kind {
	case ast.Number:
		if x.Number == ast.Decimal && !e.units {
			source.Refuse(x.Pos, "doubles ("+x.Name+")", "scale the model to whole numbers")
		}
		return fixed(x.Number, x.Value, x.Pos)
	case ast.Truth:
		return scalar(model.Const(x.Int()), true)
	case ast.Paren:
		return e.operand(x.Args[0])
	case ast.Negative:
		return e.arithmetic(model.Sub, literal(0), e.number(x.Args[0]), x)
	case ast.Binary:
		return e.arithmetic(x.Op, e.operandOf(x, 0), e.operandOf(x, 1), x)
	case ast.Power:
		return e.power(x)
	case ast.Text:
		return e.text(x)
	case ast.Rate:
		source.Fail(x.Pos, "the rate %s can only be set, in an invariant, as in %[1]s == 1", x.Quote())
	case ast.Call:
		return e.builtin(x)
	case ast.Choice:
		return e.choice(x)
	case ast.Sum:
		return e.total(x, env.whole)
	case ast.Tally:
		return e.total(x, env.counted)
	case ast.Count:
		source.Fail(x.Pos, "a count over time can only be compared with a constant, in a formula, as in G %s <= 3", x.Quote())
	case ast.Address:
		source.Fail(x.Pos, `"&" makes a pointer, but the parameter is none; remove it, or give the parameter's type a "*"`)
	case ast.Comma:
		last := len(x.Args) - 1
		before := e.effects(x.Args[:last]...)
		return e.value(x.Args[last]).after(before)
	case ast.Deadlock:
		source.Fail(x.Pos, "deadlock can only stand in a query, under and, or, not and imply")
	}
	source.Fail(x.Pos, "%.80s is not a single value; a list can only initialise an array or a struct", x)
	return nil
}

// operandOf elaborates one side of an arithmetic operator.
func (e env) operandOf(x *ast.Expr, side int) value {
	v := e.value(x.Args[side])
	if v.isBool && e.checked && (x.Op == model.BitAnd || x.Op == model.BitOr) {
		source.Fail(x.Pos, `"%s" works on the bits of numbers; write "%[1]s%[1]s"`, x.Op)
	}
	return e.numeric(v, x.Args[side])
}

// text gives each string a number of its own.
func (e env) text(x *ast.Expr) value {
	if e.strings[x.Name] == 0 {
		e.strings[x.Name] = int64(len(e.strings) + 1)
	}
	return literal(e.strings[x.Name])
}

// total adds up the body of x over its bound names.
func (e env) total(x *ast.Expr, term func(env, *ast.Expr) model.Expr) value {
	var terms []model.Expr
	e.each(x.Bound, func(inner env) { terms = append(terms, term(inner, x.Args[0])) })
	if len(terms) == 0 {
		return literal(0)
	}
	return e.measured(scalar(sum(terms), false))
}

// counted elaborates the operand of a count.
func (e env) counted(x *ast.Expr) model.Expr {
	if !e.typed || !e.isReference(x) {
		return e.boolean(x)
	}
	v := e.value(x)
	if !v.isBool {
		source.Fail(x.Pos, "count takes one operand, and %s is a number; put the whole condition in parentheses, as in (%[1]s == 1)", x.Quote())
	}
	return v.expr
}

func (e env) named(x *ast.Expr) entity {
	e.spend(e.costs.wrapper, x.Pos)
	meaning := e.reference(x)
	if v, ok := meaning.(value); ok && e.checked && !is[model.Const](v.expr) {
		e.spend(size(v.expr)/4, x.Pos) // A label or a function's body can be large.
		return e.measured(v)
	}
	return meaning
}

// valueOf reads what x stands for, which must be one number or one Boolean.
func (e env) valueOf(meaning entity, x *ast.Expr) value {
	switch meaning := meaning.(type) {
	case value:
		return meaning
	case endpoint:
		return literal(meaning.index)
	case selection:
		return e.readSelected(meaning, x)
	case storage:
		if meaning.typ.isNumber() {
			return e.measured(e.read(meaning, x))
		}
	}
	source.Throw(e.words.notValue(x, meaning))
	return value{}
}

// inValue returns e for a part that must not read a clock. A checked dialect lets the clock pass
// at first, so that its message can cite the whole part.
func (e env) inValue() env {
	if !e.checked {
		e.discrete = true
		e.inFormula = false
	}
	return e
}

func (e env) value(x *ast.Expr) value {
	s := e.inValue().side(x)
	if s.hasClocks() {
		source.Fail(x.Pos, "%s reads a clock, which can only be compared with a bound, as in x <= 3 or x - y < 2", x.Quote())
	}
	return s.value
}

func (e env) number(x *ast.Expr) value { return e.numeric(e.value(x), x) }

// numeric returns v, which x stands for, as a number.
func (e env) numeric(v value, x *ast.Expr) value {
	if v.isBool && e.typed {
		source.Fail(x.Pos, "%s is a Boolean, but a number is needed here", x.Quote())
	}
	v.isBool = false
	return v
}

// whole elaborates a whole number. As in Go, the constant 2.0 is one.
func (e env) whole(x *ast.Expr) model.Expr { return asWhole(e.number(x), x) }

func asWhole(v value, x *ast.Expr) model.Expr {
	if v.kind == ast.Whole {
		return v.expr
	}
	constant, known := v.constant()
	if v.kind == ast.Duration || !known || !constant.IsInt() {
		source.Fail(x.Pos, "%s is not a whole number, but one is needed here", x.Quote())
	}
	return fixed(ast.Whole, constant, x.Pos).expr
}

// boolean elaborates a condition on the discrete state, as 0 or 1.
func (e env) boolean(x *ast.Expr) model.Expr {
	condition, ok := e.inValue().formula(x).Discrete()
	if !ok {
		source.Fail(x.Pos, "%s reads a clock or another time, so it cannot be used as a value; join conditions with &&, || or <->", x.Quote())
	}
	return condition
}

// test is boolean for a context that takes any number but 0 for true.
func (e env) test(x *ast.Expr) model.Expr {
	if e.typed {
		return e.boolean(x)
	}
	return e.value(x).expr
}

// as elaborates x for a cell of type t.
func (e env) as(t *dataType, x *ast.Expr) model.Expr {
	if t.kind == ast.Bool {
		return e.boolean(x)
	}
	v := e.number(x)
	expectSameEnum(t.enum, v.enum, x)
	return asWhole(v, x)
}

func (e env) choice(x *ast.Expr) entity {
	test := e.test(x.Args[0])
	if c, known := test.(model.Const); known {
		return e.operand(x.Args[1+int(model.Bool(c == 0))])
	}
	e = e.conditionally()
	then, otherwise := e.operand(x.Args[1]), e.operand(x.Args[2])
	if p, _ := then.(storage); isAggregate(then) {
		result := e.temporary("the value of ?:", p.typ)
		first := e.copy(result, p, x)
		second := e.copy(result, fitting(otherwise, p.typ, x.Args[2]), x)
		return result.computedBy(model.Cond{If: test, Then: first, Else: second})
	}
	if is[nothing](then) || is[nothing](otherwise) {
		return nothing{model.Cond{If: test, Then: e.discard(then, x.Args[1]), Else: e.discard(otherwise, x.Args[2])}}
	}
	a, b := e.valueOf(then, x.Args[1]), e.valueOf(otherwise, x.Args[2])
	if !e.checked {
		return scalar(model.Cond{If: test, Then: a.expr, Else: b.expr}, a.isBool && b.isBool)
	}
	if a.isBool != b.isBool && e.typed {
		source.Fail(x.Pos, "%s chooses between a Boolean and a number; make both the same", x.Quote())
	}
	expectSameEnum(a.enum, b.enum, x)
	a, b = inOneUnit(a, b, x.Pos)
	a.expr = model.Cond{If: test, Then: a.expr, Else: b.expr}
	a.isBool = a.isBool && b.isBool
	a.truncated = cmp.Or(a.truncated, b.truncated)
	return e.measured(a)
}

// sum adds terms as a balanced tree, so that a long one is not deep.
func sum(terms []model.Expr) model.Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	return model.Apply(model.Add, sum(terms[:len(terms)/2]), sum(terms[len(terms)/2:]))
}
