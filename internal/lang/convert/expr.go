package convert

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// phrase translates any expression.
func (t translator) phrase(x *ast.Expr) phrase {
	t.scope.Spend(x.Pos)
	if clock, _ := x.Rate(); clock != nil { // which is 1, or the model would not have loaded
		return phrase{x: truth(true), typ: boolean}
	}
	switch x.Kind {
	case ast.Number:
		if x.Number == ast.Whole {
			return literal(x.Int())
		}
	case ast.Text:
		number := t.scope.Constant(x)
		t.note("The string %s is written as %d.", x.Name, number)
		return literal(number)
	case ast.Power:
		return t.power(x)
	case ast.Truth:
		return phrase{x: truth(x.Int() != 0), typ: boolean}
	case ast.Deadlock:
		return named(t.builtin("deadlock").Args[0].Name, boolean)
	case ast.Ident:
		return t.name(x)
	case ast.Paren:
		return t.phrase(x.Args[0])
	case ast.Member:
		return t.member(x)
	case ast.Index:
		return t.element(x)
	case ast.Call:
		return t.call(x)
	case ast.Logic:
		return phrase{x: t.logic(x), typ: boolean}
	case ast.Negative:
		p := t.value(x.Args[0])
		return phrase{x: node(ast.Negative, within(atomic, t.converted(p, number))), typ: sumType(p, p)}
	case ast.Binary:
		return t.binary(x.Op, t.value(x.Args[0]), t.value(x.Args[1]))
	case ast.Quantifier, ast.Sum:
		return t.quantifier(x)
	case ast.Choice:
		return t.choice(x)
	case ast.Assign, ast.Update, ast.PostUpdate:
		return t.assignedValue(x)
	}
	cannot(x.Pos, "%.80s here", x)
	return phrase{}
}

// value translates what has a type, unlike a function or a process.
func (t translator) value(x *ast.Expr) phrase { return expectValue(t.phrase(x), x) }

func expectValue(p phrase, x *ast.Expr) phrase {
	if p.typ == nil || p.x == nil {
		cannot(x.Pos, "%.80s as a value", x)
	}
	return p
}

// as translates x for a place of type l.
func (t translator) as(l *layout, x *ast.Expr) *ast.Expr {
	if x.Kind == ast.Choice { // Its branches may compare clocks, and so be no values.
		return choice(t.as(boolean, x.Args[0]), t.as(l, x.Args[1]), t.as(l, x.Args[2]))
	}
	return t.converted(t.value(x), l)
}

// converted turns a number into a Boolean or back, as Uppaal does without a word.
func (t translator) converted(p phrase, to *layout) *ast.Expr {
	switch {
	case !to.isNumber() || (p.typ.kind == ast.Bool) == (to.kind == ast.Bool):
		return p.x
	case p.x.Kind == ast.Number:
		return truth(p.x.Int() != 0)
	case p.x.Kind == ast.Truth:
		return literal(p.x.Int()).x
	case to.kind == ast.Bool:
		return infix(p.x, model.Unequal, literal(0).x)
	}
	return t.builtin("int", p.x)
}

// name also takes the full names of TACK's formulas, such as P.cs.
func (t translator) name(x *ast.Expr) phrase {
	first, rest, dotted := strings.Cut(x.Name, ".")
	p := t.lookup(first, x.Pos)
	if dotted {
		return t.part(p, rest, x)
	}
	return p
}

func (t translator) member(x *ast.Expr) phrase { return t.part(t.phrase(x.Args[0]), x.Args[1].Name, x) }

func (t translator) part(owner phrase, name string, x *ast.Expr) phrase {
	if owner.instance != nil {
		cannot(x.Pos, "%.80s, which names no single process", x)
	}
	if owner.member != nil {
		return t.read(owner.member(name))
	}
	fields := expectValue(owner, x).typ.fields
	i := slices.IndexFunc(fields, func(f field) bool { return f.name == name })
	if i < 0 {
		cannot(x.Pos, "%.80s, which is no field", x)
	}
	return phrase{x: selected(ast.Member, owner.x, ident(fields[i].spelling)), typ: fields[i].typ, variable: owner.variable}
}

func (t translator) element(x *ast.Expr) phrase {
	array := t.phrase(x.Args[0])
	if array.instance != nil {
		return array.instance(t, x.Args[1])
	}
	if expectValue(array, x).typ.kind != ast.Array {
		cannot(x.Pos, "%.80s, which indexes no array", x)
	}
	element := selected(ast.Index, array.x, t.as(number, x.Args[1]))
	return phrase{x: element, typ: array.typ.elem, variable: array.variable, mailbox: array.mailbox}
}

func (t translator) call(x *ast.Expr) phrase {
	name, args := x.Args[0], x.Args[1:]
	if _, declared := t.phrases.find("abs"); name.Kind == ast.Ident && name.Name == "abs" && !declared && len(args) == 1 {
		return phrase{x: t.builtin("abs", t.as(number, args[0])), typ: number}
	}
	p := t.phrase(name)
	if p.function != nil {
		return t.apply(p, x)
	}
	for _, arg := range args {
		if p.instance == nil {
			cannot(x.Pos, "%.80s, which calls no function", x)
		}
		p = p.instance(t, arg)
	}
	return p
}

func (t translator) logic(x *ast.Expr) *ast.Expr {
	args := make([]*ast.Expr, len(x.Args))
	for i, arg := range x.Args {
		args[i] = t.as(boolean, arg)
	}
	switch {
	case x.Is(mitl.Not):
		return negated(args[0])
	case x.Is(mitl.Implies) && !t.arrows:
		return connect(mitl.Or, negated(args[0]), args[1])
	}
	result := connect(x.Logic, args...)
	if x.Interval != nil {
		interval := *x.Interval
		interval.Low = t.as(number, interval.Low)
		interval.HighOpen = interval.HighOpen || interval.High == nil && interval.Asked == nil
		if interval.High != nil {
			interval.High = t.as(number, interval.High)
		}
		result.Interval = &interval
	}
	return result
}

func (t translator) binary(op model.Op, a, b phrase) phrase {
	if op >= model.Equal && isTruth(a) && isTruth(b) && max(a.typ.kind, b.typ.kind) == ast.Bool {
		return phrase{x: infix(t.converted(a, boolean), op, t.converted(b, boolean)), typ: boolean}
	}
	left, right := t.converted(a, number), t.converted(b, number)
	if a.typ.kind == ast.Clock && b.typ.kind != ast.Clock {
		right = t.time(right)
	}
	if b.typ.kind == ast.Clock && a.typ.kind != ast.Clock {
		left = t.time(left)
	}
	switch {
	case op == model.Min:
		return phrase{x: t.builtin("min", left, right), typ: number}
	case op == model.Max:
		return phrase{x: t.builtin("max", left, right), typ: number}
	case op >= model.Less:
		return phrase{x: infix(left, op, right), typ: boolean}
	}
	return phrase{x: infix(left, op, right), typ: sumType(a, b)}
}

const powerCode = `(base, exponent int) int {
  assert(exponent >= 0)
  var result int = 1
  for exponent > 0 {
    result *= base
    exponent--
  }
  return result
}`

func (t translator) power(x *ast.Expr) phrase {
	base, exponent := t.as(number, x.Args[0]), t.as(number, x.Args[1])
	if base.Kind == ast.Number && base.Int() == 2 {
		return phrase{x: infix(literal(1).x, model.ShiftLeft, exponent), typ: number}
	}
	t.builtin("assert")
	t.reads.add(reads{stage: globalOthers}) // as for any function
	return phrase{x: call(t.helper("power", powerCode), base, exponent), typ: number}
}

func isTruth(p phrase) bool {
	return p.typ.kind == ast.Bool || p.x.Kind == ast.Number && p.x.Int() <= 1
}

// sumType is that of a clock, if a or b has one, and else that of a number.
func sumType(a, b phrase) *layout {
	for _, p := range []phrase{a, b} {
		if p.typ.kind == ast.Clock {
			return p.typ
		}
	}
	return number
}

// time returns a number as a length of time, in which a division must own up to dropping a remainder.
func (t translator) time(x *ast.Expr) *ast.Expr {
	if divides(x) {
		return t.builtin("int", x)
	}
	return x
}

func divides(x *ast.Expr) bool {
	if x.Kind == ast.Index || x.Kind == ast.Call && x.Args[0].Name != "min" && x.Args[0].Name != "max" || x.IsCondition() {
		return false
	}
	return x.Kind == ast.Binary && x.Op == model.Div || slices.ContainsFunc(x.Args, divides)
}

func (t translator) choice(x *ast.Expr) phrase {
	test, a, b := t.as(boolean, x.Args[0]), t.value(x.Args[1]), t.value(x.Args[2])
	typ := a.typ
	if typ.kind == ast.Bool {
		typ = b.typ
	}
	return phrase{x: choice(test, t.converted(a, typ), t.converted(b, typ)), typ: typ}
}

// quantifier translates forall, exists and sum. In a query, the body may pick among processes
// that are written out, and is then repeated for each value.
func (t translator) quantifier(x *ast.Expr) phrase {
	p := phrase{typ: boolean}
	limit := loosest
	if x.Kind == ast.Sum {
		p.typ = number
		limit = atomic
	}
	err := source.Catch(func() {
		inner, v := t.bind(x.Bound[0], reads{bound: true})
		body := within(limit, inner.as(p.typ, x.Args[0]))
		p.x = &ast.Expr{Kind: x.Kind, Logic: x.Logic, Bound: []*ast.Variable{v}, Args: []*ast.Expr{body}}
	})
	if err == nil || !t.query {
		source.Throw(err)
		return p
	}
	v := x.Bound[0]
	values := t.scope.Values(v.Type)
	for value := values.Min; value <= values.Max; value++ {
		inner := t.inner()
		inner.scope = t.scope.Bind(v.Text, value)
		inner.define(v.Text, literal(value))
		switch body := inner.as(p.typ, x.Args[0]); {
		case p.x == nil:
			p.x = body
		case x.Kind == ast.Sum:
			p.x = infix(p.x, model.Add, body)
		default:
			p.x = connect(x.Logic, p.x, body)
		}
	}
	return p
}
