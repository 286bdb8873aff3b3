package uppaal

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// function is a function of the file, or of one process.
type function struct {
	*ast.Function
	scope *scope
}

// frame is one call that is being inlined.
type frame struct {
	*function
	caller *frame
	depth  int
	typ    *dataType
	result place // receives an array or a struct
}

const maxCallDepth = 200

func expectArguments(pos source.Pos, name string, wanted, given int) {
	if wanted != given {
		ast.Fail(pos, "%s takes %d arguments, but is given %d", name, wanted, given)
	}
}

func (e env) call(x *ast.Expr) entity {
	name, args := x.Args[0], x.Args[1:]
	if name.Kind == ast.Ident && name.Name == "abs" && e.scope.find("abs") == nil {
		return e.abs(x)
	}
	switch callee := e.operand(name).(type) {
	case *family:
		return e.pick(callee, x, args)
	case *process:
		expectArguments(x.Pos(), "the process "+name.String(), 0, len(args))
		return callee
	case *function:
		expectArguments(x.Pos(), callee.Text, len(callee.Params), len(args))
		return e.inline(callee, x.Pos(), func(inner env, i int) model.Expr { return e.pass(inner, callee.Params[i], args[i]) })
	default:
		ast.Fail(x.Pos(), "%.80s is %s, so it cannot be called; remove the parentheses", name, callee.describe())
		return nil
	}
}

// inline flattens a call. It calls pass to define each parameter in the function's environment.
func (e env) inline(f *function, pos source.Pos, pass func(inner env, param int) model.Expr) entity {
	inner := e.enter(f, pos)
	e.spend(declarationWork*inner.frame.typ.cells, pos)
	mark := len(e.held)
	var setup []model.Expr
	for i := range f.Params {
		setup = append(setup, pass(inner, i))
	}
	body := inner.statement(f.Body)
	e.release(mark)

	t := inner.frame.typ
	if t.kind != ast.Void && !returns(body) {
		ast.Fail(f.Pos, "%s can reach its end without a result; add a return statement there", f.Text)
	}
	value, ok := direct(steps(body))
	if !ok {
		value = model.Call{Function: f.Text, Body: body}
	}
	value = seq(append(setup, value)...)
	switch result := inner.frame.result; {
	case t.kind == ast.Void:
		return nothing{value}
	case !t.isNumber():
		result.before, result.readOnly = value, true
		return result
	}
	return number{e.fold(value), t.kind == ast.Bool}
}

func (e env) enter(f *function, pos source.Pos) env {
	call := &frame{function: f, caller: e.frame}
	for caller := e.frame; caller != nil; caller = caller.caller {
		if caller.function == f {
			ast.Refuse(pos, "recursive functions ("+f.Text+")", "Uppaal has none either, so write a loop")
		}
		if call.depth++; call.depth > maxCallDepth {
			ast.Fail(pos, "functions call each other more than %d deep; join some of them", maxCallDepth)
		}
	}
	e.scope, e.frame, e.prefix = f.scope, call, f.Text+"."
	switch call.typ = e.resolve(f.Result); {
	case call.typ.kind != ast.Void && !call.typ.isData():
		ast.Fail(f.Pos, "a function cannot return a %s; return its index instead", call.typ.base())
	case call.typ.kind != ast.Void && !call.typ.isNumber():
		call.result = e.temporary(f.Text+"()", call.typ)
	}
	return e.nested()
}

// pass defines one parameter in inner, and returns what gives it its value.
func (e env) pass(inner env, param *ast.Variable, arg *ast.Expr) model.Expr {
	t := inner.resolve(param.Type)
	if t.isData() && !param.Ref {
		setup, values := e.contents(t, arg)
		return seq(setup, inner.local(param, t, values))
	}
	meaning := e.operand(arg)
	if value, ok := meaning.(number); ok && t.constant && t.isNumber() {
		return inner.local(param, t, []model.Expr{value.as(t)})
	}
	setup, p := e.pin(e.reference(meaning, t, arg))
	inner.define(param.Name, p)
	return setup
}

// reference checks the argument of a reference parameter of type t.
func (e env) reference(meaning entity, t *dataType, arg *ast.Expr) place {
	p := e.fitting(meaning, t, arg)
	if t.base().kind != p.typ.base().kind {
		ast.Fail(arg.Pos(), "%.80s is of type %.100s, but the reference parameter is of type %.100s; make them the same", arg, p.typ, t)
	}
	p.readOnly = p.readOnly || t.constant
	return p
}

// local defines a value parameter or a local variable, and returns what gives it its first values.
// One that starts as a constant and is never assigned needs no variable.
func (e env) local(v *ast.Variable, t *dataType, values []model.Expr) model.Expr {
	e.spend(declarationWork*t.cells, v.Pos)
	if known, ok := knownValues(t, values); ok && !e.writes.Assigns(e.frame.Function, v.Text) {
		e.define(v.Name, constantOf(e.prefix+v.Text, t, known))
		return nil
	}
	p := e.temporary(e.prefix+v.Text, t)
	p.readOnly = t.constant
	e.define(v.Name, p)
	return fill(p, values)
}

func knownValues(t *dataType, values []model.Expr) (known []int64, ok bool) {
	if values == nil {
		return nil, false
	}
	for cell := range shape(t).cells {
		c, ok := values[len(known)].(model.Const)
		if !ok || !cell.typ.values.Contains(model.Range{Min: int64(c), Max: int64(c)}) {
			return nil, false
		}
		known = append(known, int64(c))
	}
	return known, true
}
