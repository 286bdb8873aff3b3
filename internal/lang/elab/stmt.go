package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// statement elaborates a statement of a transition or of a function. It is nil if it does nothing.
func (e env) statement(s *ast.Stmt) model.Expr {
	if e.frame != nil {
		e.spend(1, s.Pos)
	}
	if s.Kind == ast.Declare {
		return e.declareLocal(s.Decl)
	}
	defer e.release(len(e.held))
	switch s.Kind {
	case ast.Do:
		return e.effects(s.Expr)
	case ast.If:
		return e.ifElse(s)
	case ast.While:
		return e.while(s)
	case ast.DoWhile:
		again := e.temporary("a do loop's condition", boundedInt(model.Range{Max: 1})).variable()
		round := seq(e.statement(s.Body[0]), model.Assign{Target: again, Value: e.boolean(s.Expr)})
		return seq(model.Assign{Target: again, Value: model.True}, model.While{If: again, Body: round})
	case ast.Each:
		return e.forEach(s.Decl.(*ast.Variable), s.Body[0])
	case ast.Return:
		return e.result(s)
	case ast.Assert:
		claim := e.temporary("assert "+s.Expr.String(), boundedInt(model.Range{Min: 1, Max: 1}))
		return model.Assign{Target: claim.variable(), Value: e.boolean(s.Expr)}
	}
	var all []model.Expr
	inner := e.nested()
	for _, part := range s.Body {
		all = append(all, inner.statement(part))
	}
	return seq(all...)
}

func (e env) declareLocal(decl ast.Decl) model.Expr {
	v, ok := decl.(*ast.Variable)
	if !ok {
		e.declare(decl)
		return nil
	}
	t := e.dataOnly(v.Type, "a function can declare")
	if v.Init == nil {
		return e.local(v, t, nil)
	}
	setup, values := e.contents(t, v.Init)
	return seq(setup, e.local(v, t, values))
}

func (e env) ifElse(s *ast.Stmt) model.Expr {
	test := e.test(s.Expr)
	if c, known := test.(model.Const); known {
		return e.statement(s.Body[model.Bool(c == 0)])
	}
	return model.Cond{If: test, Then: orNothing(e.statement(s.Body[0])), Else: orNothing(e.statement(s.Body[1]))}
}

func (e env) while(s *ast.Stmt) model.Expr {
	test := e.boolean(s.Expr)
	if test == model.Expr(model.False) {
		return nil
	}
	return model.While{If: test, Body: orNothing(e.statement(s.Body[0]))}
}

func (e env) forEach(bound *ast.Variable, body *ast.Stmt) model.Expr {
	values := e.domain(bound.Type)
	if copies := count(values) * int64(e.unrolled); copies <= maxUnrolled {
		e.unrolled = int(copies)
		var rounds []model.Expr
		e.each([]*ast.Variable{bound}, func(inner env) { rounds = append(rounds, inner.statement(body)) })
		return seq(rounds...)
	}
	counter := e.temporary(e.prefix+bound.Text, boundedInt(model.Range{Min: values.Min, Max: min(values.Max+1, widestRange.Max)}))
	counter.readOnly = true
	i := counter.variable()
	inner := e.nested()
	inner.define(bound.Name, counter)
	round := seq(inner.statement(body), model.Assign{Target: i, Value: model.Apply(model.Add, i, model.Const(1))})
	loop := model.While{If: model.Apply(model.AtMost, i, model.Const(values.Max)), Body: round}
	return seq(model.Assign{Target: i, Value: model.Const(values.Min)}, loop)
}

func (e env) result(s *ast.Stmt) model.Expr {
	f := e.frame
	switch {
	case f.typ.kind == ast.Void && s.Expr != nil:
		return seq(e.effects(s.Expr), model.Return{Value: model.Const(0)})
	case f.typ.kind == ast.Void:
		return model.Return{Value: model.Const(0)}
	case s.Expr == nil:
		source.Fail(s.Pos, "%s must return a value; add one", f.Text)
	}
	setup, values := e.contents(f.typ, s.Expr)
	if !f.typ.isNumber() {
		return seq(setup, fill(f.result, values), model.Return{Value: model.Const(0)})
	}
	if possible, _ := e.net.RangeOf(values[0]); f.typ.kind == ast.Int && !f.typ.values.Contains(possible) {
		checked := e.temporary(f.Text+"()", f.typ)
		return seq(fill(checked, values), model.Return{Value: checked.variable()})
	}
	return model.Return{Value: values[0]}
}
