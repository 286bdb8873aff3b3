package uppaal

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// operand flattens any expression. What a constant condition rules out is skipped.
func (e env) operand(x *ast.Expr) entity {
	e.spend(1, x.Pos())
	switch x.Kind {
	case ast.Number, ast.Truth:
		return number{model.Const(x.Value), x.Kind == ast.Truth}
	case ast.Ident:
		return e.named(x)
	case ast.Member:
		return e.member(x)
	case ast.Index:
		return e.indexed(x)
	case ast.Call:
		return e.call(x)
	case ast.Not:
		return number{model.Negate(e.number(x.Args[0]).expr), true}
	case ast.Negative:
		return number{expr: model.Apply(model.Sub, model.Const(0), e.number(x.Args[0]).expr)}
	case ast.Imply:
		return e.shortCircuit(model.Or, model.Negate(e.number(x.Args[0]).expr), x.Args[1])
	case ast.Binary:
		return e.binary(x)
	case ast.Choice:
		return e.choice(x)
	case ast.Assign, ast.Update, ast.PostUpdate:
		return e.assignment(x)
	case ast.Forall, ast.Exists, ast.Sum:
		return e.quantified(x)
	case ast.Comma:
		last := len(x.Args) - 1
		before, value := e.effects(x.Args[:last]), e.number(x.Args[last])
		return number{seq(before, value.expr), value.isBool}
	case ast.Deadlock:
		ast.Fail(x.Pos(), "deadlock can only stand in a query, under and, or, not and imply")
	}
	ast.Fail(x.Pos(), "%.80s is not a single value; a list can only initialise an array or a struct", x)
	return nil
}

func (e env) number(x *ast.Expr) number { return e.value(e.operand(x), x) }

func (e env) value(meaning entity, x *ast.Expr) number {
	switch meaning := meaning.(type) {
	case number:
		return meaning
	case place:
		if meaning.typ.isNumber() {
			return e.read(meaning, x)
		}
		if meaning.typ.kind == ast.Clock {
			ast.Refuse(x.Pos(), "clocks used as doubles ("+x.String()+")",
				"a clock can be set to a whole number, and compared with one in a guard, an invariant or a query")
		}
	}
	ast.Fail(x.Pos(), "%.80s is %s, but a number or a condition is needed here", x, meaning.describe())
	return number{}
}

func (e env) named(x *ast.Expr) entity {
	meaning := e.lookup(x.Name, x.Pos())
	if value, ok := meaning.(chosen); ok {
		return number{expr: model.Const(value)}
	}
	return meaning
}

func (e env) member(x *ast.Expr) entity {
	var known []string
	switch owner := e.operand(x.Args[0]).(type) {
	case *process:
		return owner.member(x)
	case *family:
		ast.Fail(x.Pos(), "%s is a set of processes; pick one, as in %[1]s(%d).%s", x.Args[0], owner.domains[0].Min, x.Name)
	case place:
		for _, f := range owner.typ.fields {
			if f.name == x.Name {
				return owner.field(f)
			}
			known = append(known, f.name)
		}
	}
	ast.Fail(x.Pos(), "%.80s has no field %s%s", x.Args[0], x.Name, source.Suggest(x.Name, known))
	return nil
}

func (e env) indexed(x *ast.Expr) entity {
	meaning := e.operand(x.Args[0])
	if f, ok := meaning.(*family); ok {
		return e.pick(f, x, x.Args[1:])
	}
	array, ok := meaning.(place)
	if !ok || array.typ.kind != ast.Array {
		ast.Fail(x.Pos(), "%.80s is %s, not an array; remove the index", x.Args[0], meaning.describe())
	}
	return array.element(e.number(x.Args[1]).expr)
}

func (e env) binary(x *ast.Expr) number {
	first := e.operand(x.Args[0])
	if isWhole(first) && (x.Op == model.Equal || x.Op == model.Unequal) {
		return e.compareWhole(first.(place), x)
	}
	left := e.value(first, x.Args[0])
	if x.Op == model.And || x.Op == model.Or {
		return e.shortCircuit(x.Op, left.truth(), x.Args[1])
	}
	return number{model.Apply(x.Op, left.expr, e.number(x.Args[1]).expr), x.Op >= model.Less}
}

// isWhole reports whether meaning is an array or a struct of numbers.
func isWhole(meaning entity) bool {
	p, ok := meaning.(place)
	return ok && p.typ.isData() && !p.typ.isNumber()
}

func (e env) shortCircuit(op model.Op, left model.Expr, right *ast.Expr) number {
	if left == model.Expr(model.Bool(op == model.Or)) {
		return number{left, true}
	}
	return number{model.Apply(op, left, e.number(right).truth()), true}
}

func (e env) compareWhole(left place, x *ast.Expr) number {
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
	return number{seq(leftSetup, rightSetup, same), true}
}

func (e env) choice(x *ast.Expr) entity {
	test := e.number(x.Args[0]).expr
	if c, known := test.(model.Const); known {
		return e.operand(x.Args[1+int(model.Bool(c == 0))])
	}
	then, otherwise := e.operand(x.Args[1]), e.operand(x.Args[2])
	if p, _ := then.(place); isWhole(then) {
		result := e.temporary("the value of ?:", p.typ)
		first, second := e.copy(result, p, x), e.copy(result, e.fitting(otherwise, p.typ, x.Args[2]), x)
		result.before, result.readOnly = model.Cond{If: test, Then: first, Else: second}, true
		return result
	}
	_, thenVoid := then.(nothing)
	if _, otherwiseVoid := otherwise.(nothing); thenVoid || otherwiseVoid {
		return nothing{model.Cond{If: test, Then: e.discard(then, x.Args[1]), Else: e.discard(otherwise, x.Args[2])}}
	}
	a, b := e.value(then, x.Args[1]), e.value(otherwise, x.Args[2])
	return number{model.Cond{If: test, Then: a.expr, Else: b.expr}, a.isBool && b.isBool}
}

func (e env) quantified(x *ast.Expr) number {
	var terms []model.Expr
	e.each(x.Bound, func(inner env) {
		if term := inner.number(x.Args[0]); x.Kind == ast.Sum {
			terms = append(terms, term.expr)
		} else {
			terms = append(terms, term.truth())
		}
	})
	switch x.Kind {
	case ast.Forall:
		return number{model.All(terms...), true}
	case ast.Exists:
		return number{model.Any(terms...), true}
	}
	return number{expr: sum(terms)}
}

// sum adds terms as a balanced tree, so that a long one is not deep.
func sum(terms []model.Expr) model.Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	return model.Apply(model.Add, sum(terms[:len(terms)/2]), sum(terms[len(terms)/2:]))
}
