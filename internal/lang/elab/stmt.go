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
	if s.Short {
		e.checkShort(s.Decl.Declared())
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
		if s.Element != nil {
			return e.forElements(s)
		}
		return e.forEach(s.Decl.(*ast.Variable), s.Body[0])
	case ast.Return:
		return e.result(s)
	case ast.Assert:
		return e.assert(s.Expr)
	case ast.Send:
		return e.send(s)
	case ast.Break, ast.Continue:
		return e.jump(s)
	}
	return e.nested().block(s.Body)
}

func (e env) block(body []*ast.Stmt) model.Expr {
	var all []model.Expr
	for i, s := range body {
		all = append(all, e.statement(s))
		if e.jumps != nil && mayJump(s) {
			return seq(append(all, e.unlessJumped(e.block(body[i+1:])))...)
		}
	}
	return seq(all...)
}

func (e env) declareLocal(decl ast.Decl) model.Expr {
	v, ok := decl.(*ast.Variable)
	if !ok {
		e.declare(decl)
		return nil
	}
	if v.Type.Kind == ast.Inferred {
		return e.inferLocal(v)
	}
	t := e.dataOnly(v.Type, "a function can declare")
	if v.Init == nil {
		return e.local(v, t, nil)
	}
	setup, values := e.contents(t, v.Init)
	return seq(setup, e.local(v, t, values))
}

// inferLocal declares a local variable of the type of its value.
func (e env) inferLocal(v *ast.Variable) model.Expr {
	if e.isState(e.scope.find(v.Text)) {
		e.warn(v.Pos, `this declares a new %s, which hides the model's; to assign to that one, write "%[1]s = ..."`, v.Text)
	}
	if written := writtenType(v.Init); written != nil {
		t := e.dataOnly(written, "a list can have")
		setup, values := e.contents(t, v.Init)
		return seq(setup, e.local(v, t, values))
	}
	meaning := e.operand(v.Init)
	if isAggregate(meaning) {
		setup, from := e.reusable(meaning.(storage))
		t := *from.typ
		t.constant = false
		return seq(setup, e.local(v, &t, e.cellsOf(from, &t, v.Init)))
	}
	first := e.valueOf(meaning, v.Init)
	if first.isBool {
		return e.local(v, goTypes["bool"], []model.Expr{first.expr})
	}
	t := *goTypes["int"]
	t.enum = first.enum
	return e.local(v, &t, []model.Expr{asWhole(first, v.Init)})
}

// isState reports whether meaning is a variable, a signal or a clock of the model.
func (e env) isState(meaning entity) bool {
	p, ok := meaning.(storage)
	if !ok || !p.typ.isData() {
		return ok && p.typ.hasClocks()
	}
	return len(p.lanes) > 0 && !p.isTable() && e.net.Variables[p.lanes[0].first].Role != model.Scratch
}

// branchOn elaborates the condition of an if or a loop.
func (e env) branchOn(x *ast.Expr) model.Expr {
	if !e.typed {
		return e.test(x)
	}
	condition, ok := e.formula(x).Discrete()
	if !ok {
		source.Fail(x.Pos, "%s reads a clock, which a statement cannot; write two transitions, with the comparison in their guards", x.Quote())
	}
	return condition
}

func (e env) ifElse(s *ast.Stmt) model.Expr {
	test := e.branchOn(s.Expr)
	if c, known := test.(model.Const); known {
		return e.statement(s.Body[model.Bool(c == 0)])
	}
	e = e.conditionally()
	return model.Cond{If: test, Then: orNothing(e.statement(s.Body[0])), Else: orNothing(e.statement(s.Body[1]))}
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
