package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// A network has no functions, so every call is inlined: the body is elaborated again in the place
// of the call, with a scratch variable or a constant for each parameter and local variable. After
//
//	int twice(int k) { return 2 * k; }
//
// twice(n) becomes (twice.k = n, 2 * twice.k), and twice(3) becomes 6. So none can be recursive.

// function is a function of the file, or of one process.
type function struct {
	*ast.Function
	scope   *scope
	dialect *dialect
}

// frame is one call that is being inlined.
type frame struct {
	*function
	caller *frame
	depth  int
	typ    *dataType
	result storage // receives an array or a struct
}

func expectArguments(pos source.Pos, name string, wanted, given int) {
	if wanted != given {
		source.Fail(pos, "%s takes %d arguments, but is given %d", name, wanted, given)
	}
}

func (e env) call(x *ast.Expr) entity {
	name, args := x.Args[0], x.Args[1:]
	callee := e.reference(name)
	switch first := sample(callee).(type) {
	case *function:
		if first.dialect != e.dialect {
			return e.callForeign(callee, x)
		}
		return forChoices(callee, func(choice entity) entity {
			f := choice.(*function)
			expectArguments(x.Pos, f.Text, len(f.Params), len(args))
			return e.inline(f, x.Pos, func(inner env, i int) model.Expr { return e.pass(inner, f.Params[i], args[i]) })
		})
	case *dataType:
		if e.typed && first.kind == ast.Int {
			return e.convert(first, x)
		}
	case *family:
		if !e.callsIndex {
			expectArguments(x.Pos, name.String(), first.dimensions(), len(args))
		}
		return e.indexEach(callee, x)
	case *process:
		if !e.callsIndex {
			expectArguments(x.Pos, "the process "+name.String(), 0, len(args))
			return callee
		}
	case storage:
		if e.callsIndex && first.typ.kind == ast.Array {
			return e.indexEach(callee, x)
		}
	}
	source.Throw(e.words.notCallable(x, sample(callee)))
	return nil
}

// callForeign calls a function of an imported model from a native formula.
func (e env) callForeign(callee entity, x *ast.Expr) entity {
	var args []model.Expr
	for _, arg := range x.Args[1:] {
		args = append(args, e.whole(arg))
	}
	e.spend(choiceCount(callee)*declarationParts, x.Pos)
	return forChoices(callee, func(choice entity) entity {
		result, err := source.Try(func() entity { return e.apply(choice.(*function), args) })
		if err != nil {
			source.Fail(x.Pos, "%s: %v", x.Quote(), err)
		}
		return result
	})
}

// apply inlines f in its own dialect, and within a budget of its own.
func (e env) apply(f *function, args []model.Expr) entity {
	e.dialect = f.dialect
	e.budget = &Budget{}
	expectArguments(source.Pos{}, f.Text, len(f.Params), len(args))
	clear(e.idle) // The arguments may hold calls that were inlined before, whose variables they still need.
	result := e.observing("a formula").inline(f, f.Pos, func(inner env, i int) model.Expr {
		param := f.Params[i]
		t := inner.resolve(param.Type)
		if !t.isNumber() {
			source.Fail(param.Pos, "a formula can pass only numbers, and %s is of type %.100s; add a function that passes it", param.Text, t)
		}
		return inner.local(param, t, []model.Expr{scalar(args[i], false).as(t)})
	})
	if !is[value](result) {
		source.Fail(f.Pos, "%s returns no number, so a formula cannot use it", f.Text)
	}
	return result
}

// inline elaborates a call. It calls pass to define each parameter in the function's environment.
func (e env) inline(f *function, pos source.Pos, pass func(inner env, param int) model.Expr) entity {
	inner := e.enter(f, pos)
	e.spend(declarationParts*inner.frame.typ.cells, pos)
	mark := len(e.held)
	var setup []model.Expr
	for i := range f.Params {
		setup = append(setup, pass(inner, i))
	}
	body := inner.statement(f.Body)
	e.release(mark)

	t := inner.frame.typ
	if t.kind != ast.Void && !returns(body) {
		source.Fail(f.Pos, "%s can reach its end without a result; add a return statement there", f.Text)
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
		return result.computedBy(value)
	}
	return typed(e.fold(value, pos), t)
}

func (e env) enter(f *function, pos source.Pos) env {
	call := &frame{function: f, caller: e.frame}
	for caller := e.frame; caller != nil; caller = caller.caller {
		if caller.function == f && e.typed {
			source.Fail(pos, "%s calls itself, and functions cannot be recursive; write a loop", f.Text)
		}
		if caller.function == f {
			source.Refuse(pos, "recursive functions ("+f.Text+")", "Uppaal has none either, so write a loop")
		}
		call.depth++
		if call.depth > maxCallDepth {
			source.Fail(pos, "functions call each other more than %d deep; join some of them", maxCallDepth)
		}
	}
	e.scope = f.scope
	e.frame = call
	e.jumps = nil
	if e.observer != aConstant {
		e = e.conditionally() // An earlier return may keep a run away.
	}
	e.prefix = f.Text + "."
	call.typ = e.resolve(f.Result)
	switch {
	case call.typ.kind != ast.Void && !call.typ.isData():
		source.Fail(f.Pos, "a function cannot return a %s; return its index instead", call.typ.base())
	case call.typ.kind != ast.Void && !call.typ.isNumber():
		call.result = e.temporary(f.Text+"()", call.typ)
	}
	return e.nested()
}

// pass defines one parameter in inner, and returns what gives it its value.
func (e env) pass(inner env, param *ast.Variable, arg *ast.Expr) model.Expr {
	t := inner.resolve(param.Type)
	if arg.Kind == ast.Address && param.Ref {
		arg = arg.Args[0]
	}
	if t.isData() && !param.Ref {
		setup, values := e.contents(t, arg)
		return seq(setup, inner.local(param, t, values))
	}
	expectReference(param, t)
	meaning := e.operand(arg)
	if v, ok := meaning.(value); ok && t.constant && t.isNumber() {
		return inner.local(param, t, []model.Expr{v.as(t)})
	}
	setup, p := e.pin(referent(meaning, t, arg))
	inner.define(param.Name, p)
	return setup
}

// expectReference refuses a value parameter that is a struct with a clock.
func expectReference(param *ast.Variable, t *dataType) {
	if t.base().timed && !param.Ref {
		source.Fail(param.Pos, "%s has a clock, so it cannot be copied; pass it by reference", param.Text)
	}
}

// referent checks the argument of a reference parameter of type t.
func referent(meaning entity, t *dataType, arg *ast.Expr) storage {
	p := fitting(meaning, t, arg)
	if t.base().kind != p.typ.base().kind {
		source.Fail(arg.Pos, "%.80s is of type %.100s, but the reference parameter is of type %.100s; make them the same", arg, p.typ, t)
	}
	p.readOnly = p.readOnly || t.constant
	return p
}

// local defines a value parameter or a local variable, and returns what gives it its first values.
// One that starts as a constant and is never assigned needs no variable.
func (e env) local(v *ast.Variable, t *dataType, values []model.Expr) model.Expr {
	e.spend(declarationParts*t.cells, v.Pos)
	isFixed := e.frame != nil && !e.writes.Assigns(e.frame.Function, v.Text)
	if known, ok := knownValues(t, values); ok && isFixed {
		e.define(v.Name, constantOf(e.prefix+v.Text, t, known))
		return nil
	}
	// An int that keeps its first value needs no more room than that takes.
	if isFixed && e.checked && t.kind == ast.Int && !t.bounded && values != nil {
		if possible, _ := e.net.RangeOf(values[0]); t.values.Contains(possible) {
			t = boundedInt(possible)
		}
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
	shape(t).eachCell(func(i int, cell storage) {
		if c, ok := values[i].(model.Const); ok && contains(cell.typ.values, int64(c)) {
			known = append(known, int64(c))
		}
	})
	return known, len(known) == len(values)
}

// checkNames finds the unknown names of a function, which may never be called.
func (e env) checkNames(f *function) {
	e.scope = f.scope
	declared := map[string]bool{}
	declare := func(variables ...*ast.Variable) {
		for _, v := range variables {
			declared[v.Text] = true
		}
	}
	check := func(x *ast.Expr) {
		declare(x.Bound...)
		if x.Kind == ast.Ident && !declared[x.Name] && !e.isBuiltin(x) {
			e.lookup(x.Name, x.Pos)
		}
	}
	declare(f.Params...)
	f.Body.Walk(func(s *ast.Stmt) {
		if v, ok := s.Decl.(*ast.Variable); ok {
			v.Init.Walk(check)
			declare(v)
		}
		if s.Element != nil {
			declared[s.Element.Text] = true
		}
		s.Expr.Walk(check)
		s.To.Walk(check)
	})
}
